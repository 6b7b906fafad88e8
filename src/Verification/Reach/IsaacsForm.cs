namespace StochasticGames.Verification.Reach;

/// <summary>The kinds of Isaacs equation that a solver is likely to have separate kernels for.</summary>
internal enum IsaacsForm
{
    /// <summary>Each player has a list of controls, and the differences are upwind.</summary>
    ListedControls,

    /// <summary>MAX adds a drift from a ball and MIN one at a quadratic cost, and the differences are upwind.</summary>
    UpwindDrifts,

    /// <summary>The same with central differences.</summary>
    CentralDrifts,

    /// <summary>Each player can only stop.</summary>
    Stopping,
}
