using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals the work at a node of Reference's <c>BackwardSteps.Before</c>, with each min-max taken by
/// <see cref="AlphaBeta"/> or a <see cref="BlockSearch{TDimension}"/>. Each thread has its own search.
/// </summary>
internal sealed class StepSearch<TDimension>(
    FiniteHorizonProblem problem,
    HorizonTables tables,
    CancellationToken cancellation
) : IStepSearch
    where TDimension : struct, IDimension
{
    private readonly Grid grid = problem.Grid;
    private readonly FootReader<TDimension> reader = new(problem.Grid, tables.Feet);
    private readonly double[] coordinates = problem.Grid.Coordinates[^1].Value;
    private readonly int pairs = problem.Pairs.Count;
    private readonly int replies = problem.Replies;
    private readonly double beta = problem.Beta;
    private readonly bool hasBoundary = problem.Boundary is not null;
    private readonly bool hasStops = problem.CanStop;
    private readonly double[] x = new double[problem.Grid.Dimension];

    private BlockSearch<TDimension> Blocks => field ??= new BlockSearch<TDimension>(reader, pairs, beta);

    public void WriteTerminal(Stage stage, int origin)
    {
        EnterLine(origin);
        for (int node = origin; node < origin + coordinates.Length; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            x[^1] = coordinates[node - origin];
            reader.Enter(node);
            stage.V[node] = problem.TerminalAt(x);
            stage.Overshoot?[node] = reader.DistanceOutside();
        }
    }

    [MethodImpl(Kernel.Hot)]
    public void StepBack(Stage later, Stage stage, int origin)
    {
        EnterLine(origin);
        for (int node = origin; node < origin + coordinates.Length; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            x[^1] = coordinates[node - origin];
            reader.Enter(node);
            if (hasBoundary && !reader.IsInner && grid.IsBoundary(node))
            {
                stage.V[node] = tables.Now.BoundaryAt(x);
                stage.Policy[node] = ControlSolution.NoControl;
                continue;
            }

            bool goesByBlocks = replies == 1 && reader.IsInner;
            double goingOn = goesByBlocks ? GoingOnAlone(later, stage, node) : GoingOn(later, stage, node);
            double value = goingOn;
            if (hasStops)
            {
                (double maxStop, double minStop) = tables.Now.StopsAt(x);
                value = Math.Clamp(goingOn, maxStop, minStop);
            }

            stage.V[node] = value;
            stage.Policy[node] = Stage.Entry(tables.Hints[node], goingOn, value);
        }
    }

    private void EnterLine(int origin)
    {
        grid.Locate(origin, x);
        reader.EnterLine(origin);
    }

    /// <summary>The value if nobody stops. On the way it writes the node's overshoot, if that is followed.</summary>
    [MethodImpl(Kernel.Inline)]
    private double GoingOn(Stage later, Stage stage, int node)
    {
        var steps = new Steps(reader, later.V, beta, tables.Costs[node], tables.CostRows[node]);
        ref int choice = ref tables.Hints[node];
        if (later.Overshoot is null)
        {
            return reader.IsInner ? MinMax(steps, ref choice) : MinMax(new OuterSteps(this, steps), ref choice);
        }

        var overshoots = new Overshoots(reader, later.Overshoot);
        int safest = choice;
        double least = MinMax(overshoots, ref safest);
        stage.Overshoot![node] = Math.Max(reader.DistanceOutside(), least);
        return MinMax(new AllowedSteps(steps, overshoots, Math.Max(0, least) + Stage.Slack), ref choice);
    }

    /// <summary>The same at an inner node, without an opponent.</summary>
    [MethodImpl(Kernel.Inline)]
    private double GoingOnAlone(Stage later, Stage stage, int node)
    {
        double limit = double.PositiveInfinity;
        if (later.Overshoot is not null)
        {
            double least = Blocks.LeastOvershoot(later.Overshoot);
            stage.Overshoot![node] = Math.Max(reader.DistanceOutside(), least);
            limit = Math.Max(0, least) + Stage.Slack;
        }

        return Blocks.Least(later.V, tables.Costs[node], tables.CostRows[node], limit, out tables.Hints[node]);
    }

    /// <remarks>It is not inlined, so that each kind of value gets a loop with all of its own parts inlined.</remarks>
    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private double MinMax<TValues>(in TValues values, ref int choice)
        where TValues : struct, IChoiceValues =>
        AlphaBeta.MinMax(values, pairs, replies, double.PositiveInfinity, ref choice);

    /// <summary>Without a boundary value a step out of the box is forbidden.</summary>
    [MethodImpl(Kernel.Hot)]
    private double OuterValue(in Steps steps, int pair)
    {
        double overshoot = reader.Overshoot(pair);
        if (!hasBoundary)
        {
            return overshoot > Stage.Slack ? double.PositiveInfinity : steps.Of(pair);
        }

        return overshoot > 0 ? steps.CostOf(pair) + (beta * BoundaryAtFoot(pair)) : steps.Of(pair);
    }

    private double BoundaryAtFoot(int pair)
    {
        double[] foot = new double[x.Length];
        tables.Now.Rates(x, pair, foot);
        for (int k = 0; k < x.Length; k++)
        {
            foot[k] = x[k] + (problem.Horizon.Step * foot[k]);
        }

        return tables.Next.BoundaryAt(grid.Wrapped(foot));
    }

    /// <summary>Δt·g + β·I[V](foot).</summary>
    private readonly struct Steps(FootReader<TDimension> reader, double[] v, double beta, double cost, double[]? costs)
        : IChoiceValues
    {
        [MethodImpl(Kernel.Inline)]
        public double CostOf(int pair) => costs is null ? cost : costs.At(pair);

        [MethodImpl(Kernel.Inline)]
        public double Of(int choice) => double.MultiplyAddEstimate(beta, reader.Interpolate(choice, v), CostOf(choice));
    }

    /// <summary>The same where a foot may be outside the box.</summary>
    private readonly struct OuterSteps(StepSearch<TDimension> search, Steps steps) : IChoiceValues
    {
        [MethodImpl(Kernel.Inline)]
        public double Of(int choice) => search.OuterValue(steps, choice);
    }

    /// <summary>I[W](foot), which goes on rising outside the box.</summary>
    private readonly struct Overshoots(FootReader<TDimension> reader, double[] w) : IChoiceValues
    {
        [MethodImpl(Kernel.Inline)]
        public double Of(int choice) => reader.Overshoot(choice) + reader.Interpolate(choice, w);
    }

    /// <summary>The steps whose overshoot is within a limit. Any other is forbidden.</summary>
    private readonly struct AllowedSteps(Steps steps, Overshoots overshoots, double limit) : IChoiceValues
    {
        [MethodImpl(Kernel.Inline)]
        public double Of(int choice) => overshoots.Of(choice) > limit ? double.PositiveInfinity : steps.Of(choice);
    }
}
