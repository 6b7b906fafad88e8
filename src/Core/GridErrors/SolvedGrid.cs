using StochasticGames.Grids;

namespace StochasticGames.GridErrors;

/// <summary>A problem of any family with its solution, as a <see cref="GridStudy"/> sees it.</summary>
internal abstract class SolvedGrid(GridProblem problem, Solution solution)
{
    /// <summary>
    /// A looser tolerance would pass for the error of the grid, and a tighter one might not be reached.
    /// </summary>
    protected const double CoarseTolerance = 1e-8;

    /// <summary>Whole numbers of time steps may miss the ratio of the grids by this factor.</summary>
    private const double MostStepMismatch = 1.3;

    public Grid Grid => problem.Grid;

    public Solution Solution => solution;

    public virtual int ValueCount => Grid.Count;

    /// <summary>The scheme's order on smooth problems.</summary>
    public virtual double FormalOrder => 1;

    /// <summary>
    /// The controls that are tried at each node; null if that does not tell what a finer grid would cost.
    /// </summary>
    public virtual double? ControlsPerNode => null;

    public abstract Quantity Value { get; }

    /// <summary>
    /// The error at a point that is known to come from where the target's edge lies between the nodes.
    /// </summary>
    /// <param name="x">The point.</param>
    /// <param name="other">The same problem on another grid.</param>
    public virtual double TargetGap(double[] x, SolvedGrid other) => 0;

    /// <summary>See <see cref="ProblemData"/>.</summary>
    public abstract double[] DataAt(double[] x, int turn);

    /// <summary>Tells the points whose numbers may depend on the data at any of the given places.</summary>
    public virtual Predicate<double[]> DependsOn(List<double[]> places) => _ => places.Count > 0;

    /// <summary>A control that is computed from the gradient; null for one that is picked from a list.</summary>
    public virtual Quantity? Control(string name) => null;

    /// <summary>
    /// Solves the same problem on another grid, with time steps in proportion. A finer grid gets the default method, as
    /// a slow one might take ages.
    /// </summary>
    /// <returns>Null if the time steps cannot be made so long.</returns>
    /// <exception cref="InvalidInputException">The solver refuses that grid.</exception>
    public abstract SolvedGrid? SolveOn(Engine engine, GridProblem other, CancellationToken cancellation);

    /// <summary>
    /// The problem as a witness solves it. What has no part in the continuous problem may be changed.
    /// </summary>
    public virtual GridProblem ForWitness(GridProblem other) => other;

    /// <summary>How many times wider the cells of another grid are, as a geometric mean over the axes.</summary>
    public static double Ratio(Grid fine, Grid coarse) =>
        Math.Exp(fine.ContinuousAxes.Average(k => Math.Log(coarse.Steps[k] / fine.Steps[k])));

    /// <summary>
    /// Another grid's horizon, with steps in proportion to its cells; null if no whole number is near.
    /// </summary>
    protected TimeHorizon? HorizonOf(GridProblem other)
    {
        double wanted = problem.TimeHorizon!.Steps / Ratio(Grid, other.Grid);
        int steps = Math.Max(1, (int)Math.Round(wanted));
        if (steps > MostStepMismatch * wanted || wanted > MostStepMismatch * steps)
        {
            return null;
        }

        return other.TimeHorizon! with
        {
            Steps = steps,
            KeptTimes = [],
        };
    }
}
