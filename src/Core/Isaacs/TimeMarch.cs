using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

/// <summary>
/// Follows a solve from the horizon back to time 0: poses each step, shows it to the observer, keeps the slices that
/// were asked for, and adds up the steps' errors. The engines solve the steps.
/// </summary>
internal sealed class TimeMarch
{
    /// <summary>A measured duration has three digits, and its error must not compound over the steps.</summary>
    private const double DurationMargin = 1.01;

    private readonly IsaacsProblem problem;
    private readonly TimeHorizon horizon;
    private readonly IsaacsOptions options;
    private readonly HashSet<int> keptSlices;
    private readonly List<TimeSlice> slices = [];

    /// <summary>The number of the earliest whole slice.</summary>
    private int reached;

    private double[] values;
    private double error;
    private double residual;
    private double largest;
    private bool isStepping;
    private Stop? failure;

    public TimeMarch(IsaacsProblem problem, IsaacsOptions options)
    {
        this.problem = problem;
        this.options = options;
        horizon = problem.Horizon!;
        keptSlices = horizon.KeptSlices();
        reached = horizon.Steps;
        Step = new ImplicitStep(horizon.Step, Later: new double[problem.Grid.Count]);
        values = Step.Later;
        StepOptions = options with
        {
            Tolerance = options.Tolerance / horizon.Steps,
            GivenIterationLimit = null,
            Observer = null,
        };
        Scales = new ScalesOverTime(problem, StepOptions.Tolerance);
    }

    /// <summary>The steps' errors add up, so each gets its share of the tolerance.</summary>
    public IsaacsOptions StepOptions { get; }

    /// <summary>The present step. It is the same object throughout, and its values change.</summary>
    public ImplicitStep Step { get; }

    public ScalesOverTime Scales { get; }

    /// <summary>The values of the earliest whole slice.</summary>
    public double[] Values => values;

    public int StepsTaken => horizon.Steps - reached;

    /// <summary>The problem's functions at the time of <see cref="Values"/>.</summary>
    public IsaacsProblem Reached => problem.At(horizon.TimeOf(reached));

    /// <summary>The problem's functions at the time that the next step finds the values of.</summary>
    public IsaacsProblem Next => problem.At(horizon.TimeOf(reached - 1));

    private bool HasIterationsLeft => StepsTaken < (options.GivenIterationLimit ?? int.MaxValue);

    /// <summary>Sets the terminal values. A player may stop at the horizon too.</summary>
    public void Begin(CancellationToken cancellation)
    {
        Grid grid = problem.Grid;
        IsaacsProblem last = Reached;
        double[] x = new double[grid.Dimension];
        for (int node = 0; node < grid.Count; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            grid.Locate(node, x);
            values[node] = grid.Finite(horizon.Terminal(x), "terminal", x);
            if (!grid.IsBoundary(node))
            {
                (double max, double min) = last.Obstacles(x);
                values[node] = Math.Clamp(values[node], max, min);
            }
        }

        if (keptSlices.Contains(reached))
        {
            slices.Add(new TimeSlice(horizon.Length, [.. values]));
        }
    }

    /// <summary>Makes the last whole slice the later one of <see cref="Step"/>, unless the solve is over.</summary>
    public bool BeginStep()
    {
        if (reached == 0 || failure is not null || !HasIterationsLeft)
        {
            return false;
        }

        isStepping = true;
        values.CopyTo(Step.Later, 0);
        values = Step.Later;
        return true;
    }

    /// <summary>Takes a solved step. Its values must stay as they are until <see cref="BeginStep"/>.</summary>
    /// <param name="solved">How the step ended.</param>
    /// <param name="policy">Finds the controls, if the slice is kept.</param>
    public void EndStep(SolvedStep solved, Func<(GridField[] Controls, sbyte[] Stops)> policy)
    {
        // A step at rounding has missed only its share of the tolerance. The sum decides.
        if (solved.Stop.Status is not (SolveStatus.Converged or SolveStatus.RoundingLimit))
        {
            failure = solved.Stop with { Reason = $"at t = {Shown(reached - 1)}, {solved.Stop.Reason}" };
            return;
        }

        if (keptSlices.Contains(reached - 1))
        {
            slices.Add(Slice(reached - 1, solved.Values, policy()));
        }

        reached--;
        values = solved.Values;
        residual = solved.Residual;
        largest = Math.Max(largest, solved.Largest);
        error = (ShareCarried(solved) * error) + solved.Error;
        options.Observer?.Invoke(new Iterate(StepsTaken, residual, double.PositiveInfinity, values));
    }

    /// <summary>Adds the time to a refusal from the step that is under way.</summary>
    public InvalidInputException Dated(InvalidInputException refusal) =>
        new($"{refusal.Cause} (at t = {Shown(isStepping ? reached - 1 : reached)})");

    public void Cancel() => failure = Stop.Cancelled;

    /// <summary>Gives an engine's solution for <see cref="Values"/> what is known of the whole solve.</summary>
    public IsaacsSolution Completed(IsaacsSolution ofLastSlice)
    {
        Stop stop = Outcome();
        bool hasScale = stop == Stop.Converged && Scales.Last is not null;
        return ofLastSlice with
        {
            Status = stop.Status,
            Reason = stop.Reason,
            Iterations = StepsTaken,
            Residual = StepsTaken > 0 ? residual : double.PositiveInfinity,
            Error = reached == 0 ? error : double.PositiveInfinity,
            OwnScale = hasScale ? Scales.Last! with { Tolerance = options.Tolerance } : null,
            Time = horizon.TimeOf(reached),
            Slices = [.. Enumerable.Reverse(slices)],
        };
    }

    private Stop Outcome()
    {
        if (reached > 0)
        {
            return failure ?? Stop.IterationLimit(StepsTaken);
        }

        return error <= options.Tolerance * largest ? Stop.Converged : Stop.ResidualAtRounding;
    }

    /// <summary>
    /// An error in the later values acts as a reward of error/Δt, for as long as play lasts. That is at most Δt.
    /// </summary>
    private double ShareCarried(SolvedStep solved)
    {
        if (solved.Residual == 0)
        {
            return 1;
        }

        double lengthOfPlay = solved.Error / solved.Residual * solved.Scale;
        return Math.Min(1, DurationMargin * lengthOfPlay / Step.Length);
    }

    private TimeSlice Slice(int slice, double[] v, (GridField[] Controls, sbyte[] Stops) policy)
    {
        List<GridField> fields = [.. policy.Controls];
        if (problem.CanStop)
        {
            fields.Add(IsaacsSolution.StopField(policy.Stops));
        }

        return new TimeSlice(horizon.TimeOf(slice), [.. v]) { Controls = fields };
    }

    private string Shown(int slice) => Wording.Nearest(horizon.TimeOf(slice), digits: 6);
}
