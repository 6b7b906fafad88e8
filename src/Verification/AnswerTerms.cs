using StochasticGames.Finite;

namespace StochasticGames.Verification;

/// <summary>What is asked of a solver that only gives answers.</summary>
public sealed record AnswerTerms
{
    /// <summary>The only kind of game that it takes; null for all.</summary>
    public GameFamily? Family { get; init; }

    /// <summary>The criterion of every game that it is given.</summary>
    public Criterion Criterion { get; init; } = Criterion.Discounted;

    /// <summary>
    /// Relative to the largest |value|, or to the |gain|. Any solver in double precision can meet the default.
    /// </summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>
    /// No large game has more states. The default suits a solver with dense matrices; 70,000 admits every game.
    /// </summary>
    public int MostStates { get; init; } = 1100;
}
