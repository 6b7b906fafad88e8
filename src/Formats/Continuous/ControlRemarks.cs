using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>What is said in words about a solved control problem and its trajectory.</summary>
internal sealed class ControlRemarks(ControlProblem problem, ControlSolution solution)
{
    private const int Digits = 6;

    /// <summary>A trajectory's cost is far from the value if they differ by this share of the larger.</summary>
    private const double FarShare = 0.1;

    /// <summary>
    /// Near an equilibrium both are close to 0, and a difference below this share of the values' range says nothing.
    /// </summary>
    private const double NegligibleShare = 1e-2;

    /// <summary>Times that come to this share of the longest that can be stored probably go on beyond it.</summary>
    private const double NearLimit = 0.8;

    /// <summary>A Kruzhkov rate of this over a cell's time understates that time by a hundredth.</summary>
    private const double HarmlessDiscount = 0.02;

    private const int MedianSamples = 10_000;

    /// <summary>A path starts and ends between the nodes, so its time may be off by this many steps.</summary>
    private const int NegligibleSteps = 2;

    private readonly Grid grid = problem.Grid;
    private readonly bool timed = problem is MinimumTimeProblem;

    private readonly SlowCell? slowCell = solution.SlowestCell();

    /// <summary>The word for a point without a finite value.</summary>
    public string NoValue =>
        (solution.IsCutShort, timed) switch
        {
            (true, true) => "not reached yet",
            (true, false) => "not known yet",
            (false, true) => "unreachable",
            (false, false) => "infeasible",
        };

    private bool HasLongSteps => solution.Settings?.HasLongSteps == true;

    /// <summary>More nodes bring a shorter step with them, unless the problem sets its own.</summary>
    private string Refinement =>
        problem switch
        {
            FiniteHorizonProblem => "more nodes and 'steps'",
            _ when HasLongSteps => "a smaller 'time_step'",
            _ => "more nodes",
        };

    public IEnumerable<string> OnNodes()
    {
        string[] warnings = OnClock() is { } warning ? [$"Warning: {warning}."] : [];
        return [.. warnings, .. OnMissingValues(), .. OnSlowCells()];
    }

    /// <summary>Null unless an axis of a problem without a horizon looks like time.</summary>
    public string? OnClock()
    {
        if (solution.Settings?.ClockAxis is not { } k)
        {
            return null;
        }

        return $"the axis {Wording.Quote(grid.Axes[k].Name)} looks like time, since its rate is a constant that no "
            + "control changes. If it is, leave it out, and give 'horizon', 'steps' and 'terminal'";
    }

    public IEnumerable<string> On(ControlPath path)
    {
        string start = grid.Describe(path.Trajectory.Points[0].State.AsSpan());
        return [$"From {start}: {Ending(path.Trajectory)}.", .. NotesOn(path)];
    }

    public IEnumerable<string> NotesOn(ControlPath path)
    {
        if (path.CautiousRate is { } rate)
        {
            yield return "The solution's own feedback does not arrive from there. This is the more cautious one of "
                + $"'kruzhkov_rate' = {Wording.Nearest(rate, 2)}.";
        }

        if (OnCost(path.Trajectory) is { } note)
        {
            yield return note;
        }
    }

    /// <summary>
    /// Null unless the path belies the value at its start: its cost is far from it, or it does not arrive.
    /// </summary>
    private string? OnCost(Trajectory path)
    {
        if (timed && path.End == TrajectoryEnd.Lost)
        {
            return OnLostPath(path);
        }

        if (!double.IsFinite(path.Cost))
        {
            return null;
        }

        double value = solution.ValueAt(path.Points[0].State.AsSpan());
        double gap = Math.Abs(path.Cost - value);
        if (gap <= FarShare * Math.Max(Math.Abs(path.Cost), Math.Abs(value)) || gap <= NegligibleGap())
        {
            return null;
        }

        string remedy = path.Cost > value && CrossesSlowCell(path) ? "a smaller 'kruzhkov_rate'" : Refinement;
        string cause = solution.IsCutShort
            ? "the solve had not finished"
            : $"the error of the scheme is large here, and {remedy} should bring them closer";
        string verb = timed ? "takes" : "costs";
        return $"That path {verb} {Wording.Nearest(path.Cost, Digits)}, far from the value of {Wording.Nearest(value, Digits)} at its start: {cause}.";
    }

    private IEnumerable<string> OnMissingValues()
    {
        int count = 0;
        foreach (double value in solution.Values)
        {
            count += double.IsFinite(value) ? 0 : 1;
        }

        if (count == 0)
        {
            return [];
        }

        if (solution.IsCutShort)
        {
            return [$"{count} of {grid.Count} nodes had no value yet when the solve stopped."];
        }

        string why = timed ? "the target cannot be reached from them" : "the state cannot be kept in the box from them";
        string against = problem.IsGame ? " against the opponent" : "";
        string remark = $"{count} of {grid.Count} nodes are {NoValue}: on this grid, {why}{against}.";
        return solution.Settings is { } settings ? [remark, .. Doubts(settings, count)] : [remark];
    }

    private IEnumerable<string> OnSlowCells()
    {
        if (slowCell is null)
        {
            return [];
        }

        string place = grid.Describe(grid.Point(slowCell.Node));
        if (slowCell.Stops)
        {
            return
            [
                $"The motion comes to rest within a cell of {place}. Times through there are understated, and may be infinite.",
            ];
        }

        string time = Wording.Nearest(slowCell.Time, 2);
        string rate = Wording.Nearest(solution.Settings!.Rate, 2);
        string better = Wording.Nearest(HarmlessDiscount / slowCell.Time, 1);
        return
        [
            $"Near {place} a cell takes {time} to cross, so times through there are understated. Lower 'kruzhkov_rate' from {rate} to {better}.",
        ];
    }

    /// <summary>
    /// Whether the solution has cells that are too slow for its Kruzhkov rate, and a step of the path is as slow.
    /// </summary>
    private bool CrossesSlowCell(Trajectory path)
    {
        if (slowCell is not { Stops: false })
        {
            return false;
        }

        ControlSettings settings = solution.Settings!;
        double slowStep = settings.TimeStep / SlowCells.LeastTime(settings);
        return path
            .Points.Zip(path.Points.Skip(1))
            .SkipLast(1)
            .Any(step =>
                settings.Terrain!.Target.Cells(step.First.State.AsSpan(), step.Second.State.AsSpan()) < slowStep
            );
    }

    /// <summary>
    /// A path cannot tell a target that is out of reach from a feedback that misses it, so both are named.
    /// </summary>
    private string OnLostPath(Trajectory path)
    {
        double value = solution.ValueAt(path.Points[0].State.AsSpan());
        string doubt =
            $"The target may be unreachable from there: the time of {Wording.Nearest(value, Digits)} is that of the grid's chain, which can leak across where no path leads.";
        if (HasLongSteps)
        {
            return $"{doubt} Or the 'time_step' is too long.";
        }

        bool hadNoChoice = problem.Pairs.Count == 1 || HasComeToRest(path);
        return hadNoChoice
            ? doubt
            : $"{doubt} Or the feedback, which knows the times only at the nodes, misses the way.";
    }

    private bool HasComeToRest(Trajectory path) =>
        path.Points is [.., var before, var last]
        && solution.Settings!.Terrain!.Target.Cells(before.State.AsSpan(), last.State.AsSpan())
            < ControlSettings.AtRest;

    /// <summary>The ways in which the scheme can lose a finite value, where the solution shows signs of them.</summary>
    private IEnumerable<string> Doubts(ControlSettings settings, int infinite)
    {
        if (infinite == grid.Count)
        {
            yield return "A viable set that is only a few cells wide can be missed.";
        }

        if (problem.IsGame && !timed && infinite < grid.Count)
        {
            yield return "Along their edge the opponent cannot switch freely, so values there may be too low.";
        }

        if (settings.Terrain?.Obstacle is { } obstacle && BordersUnreachable(obstacle))
        {
            yield return "The obstacle borders some of them; a gap in it that is narrower than a cell can be missed.";
        }

        double longest = -Math.Log(ControlSettings.Faintest) / settings.Rate;
        if (timed && solution.Values.Any(time => double.IsFinite(time) && time > NearLimit * longest))
        {
            yield return $"Times above {Wording.Nearest(longest, 3)} count as infinite; a smaller 'kruzhkov_rate' raises that limit.";
        }
    }

    /// <summary>Whether a free node without a value lies next to the obstacle, be that thick or thin.</summary>
    private bool BordersUnreachable(Obstacle obstacle)
    {
        bool[] beside = grid.Widened(obstacle.Touched, radius: 1, CancellationToken.None);
        return Lattice.Marked(beside).Any(node => !obstacle.Covered[node] && double.IsInfinity(solution.Values[node]));
    }

    private double NegligibleGap()
    {
        if (timed)
        {
            return HasLongSteps ? 0 : NegligibleSteps * solution.TimeStep;
        }

        // A forbidding cost somewhere must not hide the gap, so the range ends at the median.
        int stride = (solution.Values.Length / MedianSamples) + 1;
        double[] sorted = [.. solution.Values.Where(double.IsFinite).Where((_, i) => i % stride == 0).Order()];
        return sorted.Length == 0 ? 0 : NegligibleShare * (sorted[sorted.Length / 2] - sorted[0]);
    }

    private string Ending(Trajectory path)
    {
        TrajectoryPoint last = path.Points[^1];
        string end = $"{grid.Describe(last.State.AsSpan())} at time {Wording.Nearest(last.Time, Digits)}";
        string cost = Wording.Nearest(path.Cost, Digits);
        return path.End switch
        {
            TrajectoryEnd.Target => $"the feedback reaches the target at {end}",
            TrajectoryEnd.Boundary => $"the feedback reaches the boundary at {end}, at a cost of {cost}",
            TrajectoryEnd.Horizon => $"the feedback leads to {end}, at a cost of {cost}",
            TrajectoryEnd.Stopped => $"play is stopped at {end}, at a cost of {cost}",
            TrajectoryEnd.Unreachable => NoValue,
            TrajectoryEnd.CutShort when path.Points.Count == 1 && solution.IsCutShort => NoValue,
            TrajectoryEnd.CutShort when path.Points.Count > Follower.MostSteps =>
                $"the feedback has not arrived after {path.Points.Count - 1} steps, and is followed no further than {end}",
            TrajectoryEnd.CutShort => $"the path was cut short at {end}",
            _ when timed => $"the feedback does not arrive, and is given up at {end}",
            _ => $"the feedback loses its way at {end}; try {Refinement}",
        };
    }
}
