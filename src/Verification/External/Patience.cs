using StochasticGames.Finite;

namespace StochasticGames.Verification.External;

/// <summary>How long to wait for an answer.</summary>
/// <param name="PerCase">For a small game.</param>
/// <param name="Startup">Comes on top for the first answer of a process, which may have to load and compile.</param>
internal sealed record Patience(TimeSpan PerCase, TimeSpan Startup)
{
    // A plain solver in an interpreter may need cubic time, and is not wrong for that.
    private const int LargeGameFactor = 10;
    private const int MostStatesOfSmallGame = 100;
    private const int MostTransitionsOfSmallGame = 20_000;

    public Patience For(MarkovGame game)
    {
        bool isLarge = game.StateCount > MostStatesOfSmallGame || game.TransitionCount > MostTransitionsOfSmallGame;
        return isLarge ? this with { PerCase = LargeGameFactor * PerCase } : this;
    }

    /// <summary>A wait is counted in milliseconds of 31 bits.</summary>
    public TimeSpan InAll =>
        TimeSpan.FromMilliseconds(Math.Min((PerCase + Startup).TotalMilliseconds, int.MaxValue - 1));
}
