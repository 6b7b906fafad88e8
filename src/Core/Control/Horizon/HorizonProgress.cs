using System.Runtime.InteropServices;
using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// Follows an engine back through a finite horizon: shows each stage to the observer, keeps the slices that were asked
/// for, and makes the solution. An iteration is one step.
/// </summary>
internal sealed class HorizonProgress(FiniteHorizonProblem problem, ControlOptions options)
{
    /// <summary>The allowance for the relative rounding error of a step, for each corner of a cell.</summary>
    private const double RoundingPerCorner = 8.0 / (1L << 53);

    /// <summary>The stages that a solve holds at once, each with a value, an overshoot and a control.</summary>
    private const int BytesOfStages = 3 * 20;

    private readonly HashSet<int> keptSteps = problem.Horizon.KeptSlices();
    private readonly List<TimeSlice> slices = [];
    private Stage? last;
    private Stage? beforeLast;
    private Stop stop = Stop.Cancelled;
    private double largest;
    private double bound;

    private int Iterations => last is null ? 0 : problem.Horizon.Steps - last.Step;

    /// <summary>What the stages and the kept slices need.</summary>
    public double BytesPerNode =>
        BytesOfStages + ((double)keptSteps.Count * sizeof(double) * (2 + problem.Pairs.Names.Length));

    /// <summary>Takes the next stage. Its arrays may be used again two steps later.</summary>
    public bool ShouldStop(Stage stage)
    {
        beforeLast = last;
        last = stage;
        foreach (double value in stage.V)
        {
            largest = double.MaxNative(largest, Math.Abs(value));
        }

        // A step does not enlarge an error, so the roundings of all steps add up at most.
        bound = Iterations * Math.ScaleB(RoundingPerCorner, problem.Grid.Dimension) * largest;
        if (keptSteps.Contains(stage.Step))
        {
            slices.Add(SliceOf(stage));
        }

        options.Observer?.Invoke(new Iterate(Iterations, residual: 0, gap: bound, stage.V));
        if (stage.Step == 0)
        {
            stop = bound <= options.Tolerance * largest ? Stop.Converged : Stop.ResidualAtRounding;
            return true;
        }

        if (Iterations >= options.GivenIterationLimit)
        {
            stop = Stop.IterationLimit(Iterations);
            return true;
        }

        return false;
    }

    /// <summary>
    /// A solve that did not get back to time 0 has no values there, but has the slices that it passed.
    /// </summary>
    /// <param name="stepsWith">Makes the engine's steps anew, for a trajectory.</param>
    public ControlSolution Solution(Func<CancellationToken, IBackwardSteps> stepsWith)
    {
        ControlSolution solution = ControlSolution.NotBegun(problem);
        if (last is { Step: 0 } first)
        {
            solution = new ControlSolution(problem, feedback: null, () => first.Policy)
            {
                Status = stop.Status,
                Iterations = Iterations,
                Residual = 0,
                ErrorBound = bound,
                Values = ImmutableCollectionsMarshal.AsImmutableArray(first.Values()),
                Stops = StopsOf(first),
                Timeline = new Timeline(problem, first, beforeLast!, stepsWith),
            };
        }

        return solution with
        {
            Status = stop.Status,
            Reason = stop.Reason,
            Iterations = Iterations,
            Slices = [.. slices.OrderBy(slice => slice.Time)],
        };
    }

    private sbyte[] StopsOf(Stage stage) =>
        problem.CanStop ? [.. Enumerable.Range(0, stage.V.Length).Select(stage.StopAt)] : [];

    private TimeSlice SliceOf(Stage stage)
    {
        double[] values = stage.Values();
        double time = problem.Horizon.TimeOf(stage.Step);
        var slice = new TimeSlice(time, ImmutableCollectionsMarshal.AsImmutableArray(values));
        if (stage.Step == problem.Horizon.Steps)
        {
            return slice;
        }

        GridField[] stops = problem.CanStop ? [ControlSolution.StopField(StopsOf(stage))] : [];
        return slice with { Controls = [.. ControlSolution.Components(problem.Pairs, stage.Policy, values), .. stops] };
    }
}
