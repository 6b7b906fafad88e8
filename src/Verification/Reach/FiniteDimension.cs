namespace StochasticGames.Verification.Reach;

/// <summary>A way in which a finite game can be large.</summary>
internal enum FiniteDimension
{
    States,
    MaxActions,
    MinActions,
    BothActions,
    Successors,

    /// <summary>The steps before anything is paid.</summary>
    LengthOfPlay,

    /// <summary>The rounds that MAX's policy iteration needs.</summary>
    MaxImprovements,
    MinImprovements,
}
