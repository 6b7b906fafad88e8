using FsCheck;
using StochasticGames.Finite;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Samples;

/// <summary>Generated games, each with generated options that suit it.</summary>
internal static class Runs
{
    /// <summary>Any method that applies to the game.</summary>
    public static Arbitrary<(GameSample, GameOptions)> AnyMethod(Arbitrary<GameSample> games) =>
        AnyMethod(games, [new GameOptions()]);

    /// <summary>Any method that applies to the game, with one of these limits on its iterations.</summary>
    public static Arbitrary<(GameSample, GameOptions)> StoppedEarly(Arbitrary<GameSample> games, params int[] limits) =>
        AnyMethod(games, Array.ConvertAll(limits, limit => new GameOptions { MaxIterations = limit }));

    /// <summary>Any method that applies to the game, and any order of the sweeps.</summary>
    public static Arbitrary<(GameSample, GameOptions)> AnyMethodAndOrder(Arbitrary<GameSample> games) =>
        AnyMethod(games, Array.ConvertAll(Enum.GetValues<SweepOrder>(), order => new GameOptions { Order = order }));

    /// <summary>Any method that applies to the game, with any of these other settings.</summary>
    public static Arbitrary<(GameSample, GameOptions)> AnyMethod(Arbitrary<GameSample> games, GameOptions[] settings)
    {
        return games.AndOneOf(Offered);

        // A game that keeps its mass can be built under every criterion, and takes the same methods.
        GameOptions[] Offered(GameSample game) =>
            [
                .. from method in Solving.Methods(game.Endless().Build())
                from options in settings
                select options with
                {
                    Method = method,
                },
            ];
    }
}
