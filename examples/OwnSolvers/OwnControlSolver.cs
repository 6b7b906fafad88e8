using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Examples;

/// <summary>
/// Policy iteration on the semi-Lagrangian scheme, which is also its <c>auto</c>, for small discounted problems with a
/// boundary value and a given time step. All else goes to another solver.
/// </summary>
public sealed class OwnControlSolver(IControlSolver fallback) : IControlSolver
{
    /// <summary>
    /// What rounding can hide of a residual, as a share of the largest |value|: some hundred roundings.
    /// </summary>
    private const double Rounding = 1e-13;

    /// <summary>How many solves did without the fallback.</summary>
    public int OwnAnswers { get; private set; }

    public ControlSolution Solve(
        ControlProblem problem,
        ControlOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new ControlOptions();
        if (
            !Takes(problem, options)
            || TrySolve((InfiniteHorizonProblem)problem, options, cancellation) is not { } solution
        )
        {
            return fallback.Solve(problem, options, cancellation);
        }

        OwnAnswers++;
        return solution;
    }

    public double[] Apply(ControlProblem problem, ReadOnlySpan<double> values) => fallback.Apply(problem, values);

    private static bool Takes(ControlProblem problem, ControlOptions options) =>
        options is { Method: ControlMethod.Auto or ControlMethod.PolicyIteration, Observer: null, Threshold: null }
        && problem is InfiniteHorizonProblem { Boundary: not null, TimeStep: not null }
        && problem.Grid.Count <= Elimination.MostUnknowns;

    /// <returns>Null unless the bound on the error meets the tolerance.</returns>
    private static ControlSolution? TrySolve(
        InfiniteHorizonProblem problem,
        ControlOptions options,
        CancellationToken cancellation
    )
    {
        int[] nodes = [.. Enumerable.Range(0, problem.Grid.Count)];
        var iteration = new StrategyIteration(Array.ConvertAll(nodes, node => MovesAt(problem, node)));
        if (!iteration.Run(options.MaxIterations, cancellation))
        {
            return null;
        }

        double size = iteration.Values.Max(Math.Abs);
        double residual = nodes.Max(node => Math.Abs(iteration.Residual(node)));
        double bound = (residual + (Rounding * size)) / (1 - Beta(problem));
        if (bound > options.Tolerance * size)
        {
            return null;
        }

        return new ControlSolution(problem, iteration.Values)
        {
            Status = SolveStatus.Converged,
            Iterations = iteration.Iterations,
            Residual = residual,
            ErrorBound = bound,
            Values = [.. iteration.Values],
        };
    }

    private static double Beta(InfiniteHorizonProblem problem) =>
        Math.Exp(-problem.DiscountRate * problem.TimeStep!.Value);

    /// <summary>MAX has one action, and the controls are MIN's replies to it.</summary>
    private static Move[][] MovesAt(InfiniteHorizonProblem problem, int node)
    {
        double[] x = problem.Grid.Point(node);
        if (problem.Grid.IsBoundary(node))
        {
            return
            [
                [Move.Ending(problem.Boundary!(x))],
            ];
        }

        return
        [
            [.. Enumerable.Range(0, problem.Controls.Count).Select(a => Step(problem, x, problem.Controls[a]))],
        ];
    }

    /// <summary>Δt g(x, a) + βV(x + Δt f(x, a)).</summary>
    private static Move Step(InfiniteHorizonProblem problem, double[] x, ReadOnlySpan<double> a)
    {
        double dt = problem.TimeStep!.Value;
        double cost = dt * problem.Cost(x, a);
        double[] rate = new double[x.Length];
        problem.Dynamics(x, a, rate);
        double[] foot = [.. problem.Grid.Axes.Select((axis, k) => Wrapped(axis, x[k] + (dt * rate[k])))];

        // The corners of the foot's cell double with each axis.
        List<(int Node, double Weight)> corners = [(0, Beta(problem))];
        for (int k = 0; k < x.Length; k++)
        {
            Axis axis = problem.Grid.Axes[k];
            if (foot[k] < axis.From || foot[k] > axis.To)
            {
                return Move.Ending(cost + (Beta(problem) * problem.Boundary!(foot)));
            }

            double place = (foot[k] - axis.From) / axis.Step;
            int cell = Math.Min((int)place, axis.Nodes - 1);
            double share = place - cell;
            int below = cell * problem.Grid.Stride(k);
            int above = (cell + 1) % axis.Nodes * problem.Grid.Stride(k);
            corners =
            [
                .. corners.Select(corner => (corner.Node + below, corner.Weight * (1 - share))),
                .. corners.Select(corner => (corner.Node + above, corner.Weight * share)),
            ];
        }

        return new Move(cost, corners);
    }

    private static double Wrapped(Axis axis, double x)
    {
        double period = axis.To - axis.From;
        return axis.Periodic ? x - (period * Math.Floor((x - axis.From) / period)) : x;
    }
}
