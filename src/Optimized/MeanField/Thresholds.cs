namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// The sizes at which the mean field solver takes another path. An entry is one node at one time step.
/// </summary>
internal static class Thresholds
{
    /// <summary>
    /// The multigrid of the ergodic game ends in a dense solve, on the first level with at most so many nodes. Under a
    /// horizon it goes down to one node, which a sweep solves exactly.
    /// </summary>
    internal const int MostDenseNodes = 48;

    /// <summary>
    /// <c>auto</c> starts from the solution on a grid that halves each axis of at least so many nodes.
    /// </summary>
    internal const int LeastNodesToCoarsen = 24;

    /// <summary>
    /// From so many nodes on, policy iteration factors one time step per thread at once, to bound the memory. Below,
    /// one factorization is too little work to start the threads for.
    /// </summary>
    internal const int LeastNodesForSingleFactors = 1000;

    /// <summary>The time steps that are factored at once on a smaller grid.</summary>
    internal const int SmallFactorsPerBatch = 64;

    /// <summary>The Krylov directions that are kept between restarts take about so many bytes.</summary>
    internal static readonly LowerableThreshold KrylovMemory = new(400_000_000);

    /// <summary>So many directions are kept whatever their memory, since frequent restarts slow convergence.</summary>
    internal const int LeastKrylovDirections = 10;

    /// <summary>Each new direction is made orthogonal to all before it, so the work grows with their square.</summary>
    internal const int MostKrylovDirections = 100;

    /// <summary>
    /// The method for steep costs ends its multigrid on the first level whose factors take no more work than this, as
    /// <see cref="WeightedMultigrid.WorkToFactor"/> counts it.
    /// </summary>
    internal static readonly LowerableThreshold MostWorkOfCoarsestFactors = new(200_000);

    /// <summary>Where multigrid is slow, it factors the finest level instead, up to this work: some seconds.</summary>
    internal static readonly LowerableThreshold MostWorkOfFactors = new(100_000_000);

    /// <summary>It factors a kernel's dense blocks too, while nodes³ · time steps is no more than this.</summary>
    internal const double MostWorkWithKernel = 2e9;

    /// <summary>
    /// Only so many of the deepest basins get a balance of their own, since each costs two solves and a dense row.
    /// </summary>
    internal static readonly LowerableThreshold MostBasins = new(200);

    /// <summary>A linear solve is slow if it takes more Krylov directions.</summary>
    internal const int SlowKrylovDirections = 30;

    /// <summary>
    /// About the operations per entry of a stencil. From such counts <see cref="Workers"/> decides whether a pass is
    /// shared among threads.
    /// </summary>
    internal const long StencilWork = 20;

    /// <summary>The same for the residuals, which also call the user's functions.</summary>
    internal const long ResidualWork = 60;

    /// <summary>The same for the Jacobian's coefficients, which call them two or three times.</summary>
    internal const long JacobianWork = 100;

    /// <summary>A direction and its product, each with u and m.</summary>
    private const double BytesPerDirectionAndEntry = 4 * sizeof(double);

    /// <summary>How many directions are kept between restarts.</summary>
    internal static int KrylovDirections(int entries)
    {
        double affordable = KrylovMemory.Value / (BytesPerDirectionAndEntry * entries);
        return (int)Math.Clamp(affordable, LeastKrylovDirections, MostKrylovDirections);
    }
}
