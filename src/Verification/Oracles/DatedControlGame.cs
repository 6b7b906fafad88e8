using StochasticGames.Control;
using StochasticGames.Finite;
using StochasticGames.Grids;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// The scheme of a finite horizon as a finite game, with a state for each step and node. MIN picks a control or stops,
/// and then MAX picks a reply or stops. It uses neither engine's scheme. State constraints follow docs/control.md.
/// </summary>
internal sealed class DatedControlGame
{
    /// <summary>In widths of the box: an overshoot up to this counts as none.</summary>
    private const double Slack = 1e-9;

    private readonly FiniteHorizonProblem problem;
    private readonly Grid grid;
    private readonly TimeHorizon horizon;
    private readonly HatFunctions hats;
    private readonly ControlSet pairs;

    /// <summary>
    /// For each step and node, how far outside the box the state must get; null if that is not followed.
    /// </summary>
    private readonly double[][]? overshoots;

    public DatedControlGame(FiniteHorizonProblem problem)
    {
        this.problem = problem;
        grid = problem.Grid;
        horizon = problem.Horizon;
        hats = new HatFunctions(grid);
        pairs = problem.Controls.Times(problem.Opponent);
        if (problem.Boundary is not null || problem.MinStop is not null || grid.Axes.All(axis => axis.Periodic))
        {
            return;
        }

        overshoots = new double[horizon.Steps + 1][];
        overshoots[^1] = grid.Tabulate(x => Outside([.. x]));
        for (int step = horizon.Steps - 1; step >= 0; step--)
        {
            overshoots[step] = grid.Tabulate(x => Math.Max(Outside([.. x]), Plans(step, [.. x]).Min(Overshoot)));
        }
    }

    public int StateOf(int step, int node) => (step * grid.Count) + node;

    public bool IsFeasible(int step, int node) => overshoots is null || overshoots[step][node] <= Slack;

    public MarkovGame Build()
    {
        var rules = new GameRules
        {
            Criterion = Criterion.Total,
            Moves = Moves.MinFirst,
            Substochastic = true,
        };
        var builder = new IndexedGameBuilder((horizon.Steps + 1) * grid.Count, rules);
        for (int step = 0; step <= horizon.Steps; step++)
        {
            for (int node = 0; node < grid.Count; node++)
            {
                AddState(builder, step, node);
            }
        }

        return builder.Build().WithHorizon(horizon.Steps + 1);
    }

    private static double Overshoot(Move[] plan) => plan.Max(move => move.Overshoot);

    private FiniteHorizonProblem At(int step) => problem.AtTime?.Invoke(horizon.TimeOf(step)) ?? problem;

    private void AddState(IndexedGameBuilder builder, int step, int node)
    {
        builder.State();
        double[] x = hats.Point(node);
        FiniteHorizonProblem now = At(step);
        if (step == horizon.Steps || (now.Boundary is not null && grid.IsBoundary(node)))
        {
            builder.Action().Outcome(step == horizon.Steps ? horizon.Terminal(x) : now.Boundary!(x));
            return;
        }

        if (now.MinStop is { } minStop)
        {
            builder.Action().Outcome(minStop(x));
        }

        Move[][] plans = Plans(step, x);
        double allowed = overshoots is null ? 0 : Math.Max(0, plans.Min(Overshoot));
        foreach (Move[] plan in plans.Where(plan => Overshoot(plan) <= allowed + Slack))
        {
            builder.Action();
            foreach (Move move in plan)
            {
                builder.Outcome(move.Cost);
                move.Next.ForEach(next => builder.To(StateOf(step + 1, next.Node), next.Weight));
            }

            if (now.MaxStop is { } maxStop)
            {
                builder.Outcome(maxStop(x));
            }
        }
    }

    /// <summary>For each control, its moves against the replies.</summary>
    private Move[][] Plans(int step, double[] x) =>
        [.. Enumerable.Range(0, pairs.Count).Select(pair => MoveOf(step, x, pair)).Chunk(problem.Opponent.Count)];

    private Move MoveOf(int step, double[] x, int pair)
    {
        FiniteHorizonProblem now = At(step);
        double beta = Math.Exp(-problem.DiscountRate * horizon.Step);
        double[] velocity = new double[x.Length];
        now.Dynamics(x, pairs[pair], velocity);
        double[] foot = ControlModel.Moved(x, velocity, horizon.Step);
        double cost = horizon.Step * now.Cost(x, pairs[pair]);
        if (!hats.IsInBox(foot) && At(step + 1).Boundary is { } boundary)
        {
            return new Move(cost + (beta * boundary(hats.Wrapped(foot))), Next: [], Overshoot: 0);
        }

        List<Weighted> corners = hats.Around(foot);
        double later = overshoots is null
            ? 0
            : corners.Sum(corner => corner.Weight * overshoots[step + 1][corner.Node]);
        return new Move(cost, ControlModel.Scaled(corners, beta), Math.Max(0, Outside(foot)) + later);
    }

    /// <summary>The distance outside the box, which is negative inside.</summary>
    private double Outside(double[] x) =>
        grid
            .Axes.Zip(x)
            .Where(along => !along.First.Periodic)
            .Select(along =>
                Math.Abs(((along.Second - along.First.From) / (along.First.To - along.First.From)) - 0.5) - 0.5
            )
            .Append(double.NegativeInfinity)
            .Max();

    private sealed record Move(double Cost, List<Weighted> Next, double Overshoot);
}
