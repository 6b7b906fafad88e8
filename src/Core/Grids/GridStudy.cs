using StochasticGames.Control;
using StochasticGames.GridErrors;
using StochasticGames.Isaacs;
using StochasticGames.MeanField;

namespace StochasticGames.Grids;

/// <summary>
/// A solution beside those on other grids. How they differ gives an estimate of the grid's own error at any point.
/// The box and the listed controls are part of the problem: what a larger box or more controls would change is left
/// out.
/// </summary>
public sealed class GridStudy
{
    private readonly SolvedGrid given;
    private readonly CoarserGrids? coarser;
    private readonly SolvedGrid[] witnesses;

    /// <summary>Whether the numbers at a point may depend on a feature of the data that no node shows.</summary>
    private readonly Predicate<double[]> missesFeature;

    /// <summary>Stands for every estimate if there are no coarser grids.</summary>
    private readonly GridError failure;

    private readonly Func<double[], GridError> value;
    private readonly Func<double[], GridError>? density;

    private GridStudy(SolvedGrid given, GridError failure)
        : this(given, coarser: null, witnesses: [], missesFeature: _ => false, failure) { }

    private GridStudy(
        SolvedGrid given,
        CoarserGrids? coarser,
        SolvedGrid[] witnesses,
        Predicate<double[]> missesFeature,
        GridError failure
    )
    {
        this.given = given;
        this.coarser = coarser;
        this.witnesses = witnesses;
        this.missesFeature = missesFeature;
        this.failure = failure;
        value = ErrorsOf(grid => grid.Value);
        density = given is SolvedMeanField ? ErrorsOf(grid => ((SolvedMeanField)grid).Density) : null;
        if (given.Solution is MeanFieldSolution { ErgodicConstant: not null })
        {
            ErgodicConstant = ErrorsOf(grid => ((SolvedMeanField)grid).ErgodicConstant)(given.Grid.Point(0));
        }
    }

    /// <summary>The error of a mean field game's ergodic constant; null for any other problem.</summary>
    public GridError? ErgodicConstant { get; }

    /// <summary>
    /// Solves the problem again on other grids, with time steps to match. Cancellation does not throw: it leaves no
    /// estimate.
    /// </summary>
    /// <param name="engine">The solvers to use.</param>
    /// <param name="problem">An Isaacs equation, a control problem or a mean field game.</param>
    /// <param name="solution">Its solution.</param>
    /// <param name="options">Those that gave the solution. The coarser solves take their method and threads.</param>
    /// <param name="problemOn">
    /// Builds the problem on another grid. Give it if a function or a set depends on the grid's step.
    /// </param>
    /// <param name="cancellation">Stops the solves.</param>
    /// <returns>The study, from which estimates at any number of points cost little.</returns>
    /// <exception cref="ArgumentException">The solution is not one of this problem.</exception>
    public static GridStudy Of(
        Engine engine,
        GridProblem problem,
        Solution solution,
        SolverOptions? options = null,
        Func<Grid, GridProblem>? problemOn = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(engine);
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(solution);
        SolvedGrid given = (problem, solution) switch
        {
            (IsaacsProblem equation, IsaacsSolution values) => new SolvedIsaacs(
                equation,
                values,
                options as IsaacsOptions ?? new()
            ),
            (ControlProblem control, ControlSolution values) => new SolvedControl(
                control,
                values,
                options as ControlOptions ?? new()
            ),
            (MeanFieldProblem game, MeanFieldSolution values) => new SolvedMeanField(
                game,
                values,
                options as MeanFieldOptions ?? new()
            ),
            _ => throw new ArgumentException("The solution is of another family than the problem.", nameof(solution)),
        };
        if (solution.Values.Length != given.ValueCount)
        {
            throw new ArgumentException("The solution is on another grid than the problem.", nameof(solution));
        }

        if (!solution.Converged)
        {
            return new GridStudy(given, GridError.NotConverged);
        }

        var ladder = new GridLadder(engine, given, problemOn ?? (grid => problem with { Grid = grid }), cancellation);
        CoarserGrids? coarser = ladder.Solve();
        if (coarser is null)
        {
            return new GridStudy(given, ladder.Failure ?? GridError.TooCoarse);
        }

        SolvedGrid[] witnesses = ladder.SolveWitnesses();
        List<double[]> features = new NarrowFeatures(given.Grid, given.DataAt).Find(cancellation);
        return cancellation.IsCancellationRequested
            ? new GridStudy(given, GridError.Cancelled)
            : new GridStudy(given, coarser, witnesses, given.DependsOn(features), GridError.TooCoarse);
    }

    /// <summary>The error of the value, or of the time, at a point. Under a horizon that is at time 0.</summary>
    /// <param name="point">A coordinate for each axis.</param>
    /// <returns>An estimate, or the reason why there is none.</returns>
    /// <exception cref="InvalidInputException">The point is outside the grid.</exception>
    public GridError ValueAt(params ReadOnlySpan<double> point) => value(Checked(point));

    /// <summary>The error of a mean field game's density at a point. Under a horizon that is at time 0.</summary>
    /// <param name="point">A coordinate for each axis.</param>
    /// <returns>An estimate, or the reason why there is none.</returns>
    /// <exception cref="InvalidInputException">The point is outside the grid.</exception>
    /// <exception cref="InvalidOperationException">The problem is no mean field game.</exception>
    public GridError DensityAt(params ReadOnlySpan<double> point) =>
        density?.Invoke(Checked(point)) ?? throw new InvalidOperationException("Only a mean field game has a density.");

    /// <summary>
    /// The errors of a control that is computed from the gradient; null for one that is picked from a list.
    /// </summary>
    internal Func<double[], GridError>? ErrorsOfControl(string name) =>
        given.Control(name) is null ? null : ErrorsOf(grid => grid.Control(name)!);

    private Func<double[], GridError> ErrorsOf(Func<SolvedGrid, Quantity> quantity)
    {
        if (coarser is null)
        {
            return _ => failure;
        }

        var extrapolation = new Extrapolation(
            WithGap(given, coarser.Middle),
            quantity(coarser.Middle),
            quantity(coarser.Coarse),
            [.. witnesses.Select(witness => WithGap(witness, given))],
            given.FormalOrder
        );
        return ErrorAt;

        GridError ErrorAt(double[] x)
        {
            GridError error = extrapolation.At(x);
            return error.Estimate is not null && missesFeature(x) ? GridError.TooCoarse : error;
        }

        Quantity WithGap(SolvedGrid grid, SolvedGrid other) =>
            quantity(grid) with
            {
                TargetGap = x => grid.TargetGap(x, other),
            };
    }

    private double[] Checked(ReadOnlySpan<double> point)
    {
        given.Grid.Check(point);
        return point.ToArray();
    }
}
