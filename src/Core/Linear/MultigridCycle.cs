namespace StochasticGames.Linear;

/// <summary>The shape of a classical multigrid cycle: Algorithm 2 of Akian and Detournay.</summary>
public sealed record MultigridCycle
{
    /// <summary>γ: 1 for a V-cycle, 2 for a W-cycle.</summary>
    public int Visits { get; init; } = 1;

    /// <summary>ν₁, the sweeps before the coarse correction.</summary>
    public int PreSweeps { get; init; } = 1;

    /// <summary>ν₂, the sweeps after it.</summary>
    public int PostSweeps { get; init; } = 1;

    /// <summary>
    /// The weight of Jacobi sweeps; null for Gauss–Seidel on the coarse points and then on the fine ones.
    /// </summary>
    public double? JacobiWeight { get; init; }

    /// <summary>Makes the first iteration full multigrid: Algorithm 3.</summary>
    public bool FullMultigrid { get; init; }
}
