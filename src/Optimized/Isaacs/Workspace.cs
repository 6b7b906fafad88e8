namespace StochasticGames.Optimized.Isaacs;

/// <summary>What the methods need on one grid. Each part is made on first use, and serves every time step.</summary>
internal sealed class Workspace(Approximation current)
{
    private readonly bool isBanded = BandElimination.Suits(current.Grid);

    public Approximation Current => current;

    public Policy Policy => field ??= new Policy(current);

    public Stencil Stencil =>
        field ??= new Stencil(
            current.Lines,
            current.Problem.Pairs,
            current.Workers,
            regimeSlots: isBanded ? Regimes.Slots(current.Grid) : 0
        );

    public Linearization Linearization => field ??= new Linearization(current, Stencil, forNewton: true);

    public GeometricMultigrid Multigrid => field ??= new GeometricMultigrid(Stencil, current.Workers);

    /// <summary>Null unless the grid has one continuous axis and few regimes.</summary>
    public BandElimination? Band =>
        isBanded ? field ??= new BandElimination(current.Grid, Stencil, current.Workers.Cancellation) : null;

    /// <summary>Receives the solution of <see cref="Band"/>.</summary>
    public double[] Correction => field ??= new double[current.Grid.Count];

    /// <summary>Whether Newton's steps are left to algebraic multigrid. The geometric cycle knows no regimes.</summary>
    public bool IsAlgebraic
    {
        get => field || (!isBanded && current.Grid.DiscreteAxes.Length > 0);
        set;
    }
}
