using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Examples;

/// <summary>
/// <c>auto</c> for small upwind problems with listed controls: strategy iteration on the scheme's Markov chain. All
/// else goes to another solver, and so does the measuring of residuals.
/// </summary>
public sealed class OwnIsaacsSolver(IIsaacsSolver fallback) : IIsaacsSolver
{
    private const sbyte MaxStops = 1;
    private const sbyte MinStops = -1;
    private const sbyte PlayGoesOn = 0;

    /// <summary>How many solves did without the fallback's.</summary>
    public int OwnAnswers { get; private set; }

    public IsaacsSolution Solve(
        IsaacsProblem problem,
        IsaacsOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new IsaacsOptions();
        if (!Takes(problem, options) || cancellation.CanBeCanceled || TrySolve(problem, options) is not { } solution)
        {
            return fallback.Solve(problem, options, cancellation);
        }

        OwnAnswers++;
        return solution;
    }

    public double[] Residuals(IsaacsProblem problem, ReadOnlySpan<double> values) =>
        fallback.Residuals(problem, values);

    private static bool Takes(IsaacsProblem problem, IsaacsOptions options) =>
        options is { Method: IsaacsMethod.Auto, Observer: null }
        && problem is { Scheme: Scheme.Upwind, MaxResponse: null, MinResponse: null }
        && problem is { MaxDriftRadius: 0, MinDriftCost: double.PositiveInfinity }
        && problem.Grid.Count <= Elimination.MostUnknowns;

    /// <summary>The node whose choices a node of the boundary repeats.</summary>
    private static int NearestInner(Grid grid, int node)
    {
        int inner = 0;
        for (int k = 0; k < grid.Dimension; k++)
        {
            inner += Math.Clamp(grid.Index(node, k), 1, grid.Axes[k].Nodes - 2) * grid.Stride(k);
        }

        return inner;
    }

    private static sbyte WhoStops(IsaacsProblem problem, int a, int b)
    {
        if (a == problem.MaxControls.Count)
        {
            return MaxStops;
        }

        return b == problem.MinControls.Count ? MinStops : PlayGoesOn;
    }

    /// <summary>A field for each component. A player who stops is shown with the last control.</summary>
    private static IEnumerable<GridField> Fields(ControlSet controls, int[] chosen)
    {
        int[] listed = Array.ConvertAll(chosen, action => Math.Min(action, controls.Count - 1));
        return controls.Names.Select((name, k) => new GridField(name, [.. listed.Select(a => controls[a][k])]));
    }

    /// <returns>Null unless the estimated error meets the tolerance.</returns>
    private IsaacsSolution? TrySolve(IsaacsProblem problem, IsaacsOptions options)
    {
        int[] nodes = [.. Enumerable.Range(0, problem.Grid.Count)];
        var iteration = new StrategyIteration(Array.ConvertAll(nodes, node => UpwindChain.MovesAt(problem, node)));
        if (!iteration.Run(options.MaxIterations, CancellationToken.None))
        {
            return null;
        }

        // Each move until play ends collects a residual.
        double error = iteration.Total(node => Math.Abs(iteration.Residual(node))).Max();
        if (double.IsNaN(error) || error > options.Tolerance * iteration.Values.Max(Math.Abs))
        {
            return null;
        }

        int[] inner = Array.ConvertAll(nodes, node => NearestInner(problem.Grid, node));
        int[] a = Array.ConvertAll(inner, node => iteration.Actions[node]);
        int[] b = Array.ConvertAll(inner, node => iteration.Replies[node][iteration.Actions[node]]);
        return new IsaacsSolution
        {
            Status = SolveStatus.Converged,
            Iterations = iteration.Iterations,
            Residual = Residuals(problem, iteration.Values).Max(Math.Abs),
            Error = error,
            Values = [.. iteration.Values],
            Controls = [.. Fields(problem.MaxControls, a), .. Fields(problem.MinControls, b)],
            Stops = Array.ConvertAll(nodes, node => WhoStops(problem, a[node], b[node])),
        };
    }
}
