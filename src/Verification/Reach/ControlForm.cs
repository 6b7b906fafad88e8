namespace StochasticGames.Verification.Reach;

/// <summary>What happens at the edge of the box, in a discounted control problem.</summary>
internal enum ControlForm
{
    /// <summary>The value is given on and beyond the walls.</summary>
    Boundary,

    /// <summary>The state must stay inside, and every step does.</summary>
    Confined,

    /// <summary>Every axis is periodic, and the dynamics are declared to be the same everywhere.</summary>
    Torus,
}
