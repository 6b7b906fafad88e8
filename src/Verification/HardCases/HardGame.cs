using StochasticGames.Finite;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.HardCases;

/// <summary>A discounted game of a kind that has broken other solvers, with its values in closed form.</summary>
internal sealed record HardGame(
    string Name,
    GameFamily Family,
    double Discount,
    Func<GameBuilder, GameBuilder> Describe,
    double[] Values
)
{
    public MarkovGame Build(Moves moves = Moves.Simultaneous) =>
        Exhibits.Note(Describe(new GameBuilder(Discount, moves)).Build());
}
