namespace StochasticGames.Reference.Finite;

/// <summary>What the size of their last step says about total-reward sweeps.</summary>
internal enum SweepState
{
    /// <summary>They go on, and a proof would be wasted.</summary>
    Moving,

    /// <summary>Their strategies are worth a proof. If it falls short, they go on.</summary>
    WorthAProof,

    /// <summary>They stand still or crawl. If a last proof falls short, strategy improvement takes over.</summary>
    Stuck,
}
