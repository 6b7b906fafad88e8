using System.Collections.Immutable;
using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// Where pure strategies suffice in a control problem with an opponent: the Isaacs condition, at a solution's gradient.
/// The <i>gap</i> is min-max less max-min of g + ∇V·f, which is what it is worth, per unit of time, to see the other's
/// control. For minimum time g is 1, and for a finite horizon all is at time 0. A gap within rounding is given as 0.
/// </summary>
public sealed class IsaacsGap
{
    /// <summary>Relative to the terms of g + ∇V·f: far more than they lose by rounding.</summary>
    private const double Rounding = 1e-12;

    private readonly ControlProblem problem;
    private readonly ControlSolution solution;
    private readonly Grid grid;

    /// <summary>Prepares to compare the two orders of play.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="solution">Its solution, whose gradient is taken by differences between the nodes.</param>
    /// <exception cref="ArgumentException">The solution is on another grid.</exception>
    public IsaacsGap(ControlProblem problem, ControlSolution solution)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(solution);
        if (solution.Values.Length != problem.Grid.Count)
        {
            throw new ArgumentException("The solution is on another grid than the problem.", nameof(solution));
        }

        this.problem = problem.AtStart;
        this.solution = solution;
        grid = problem.Grid;
    }

    /// <summary>The gap at any point of the box.</summary>
    /// <param name="point">A coordinate for each axis.</param>
    /// <returns>0 where pure strategies suffice, and NaN where there is nothing to choose.</returns>
    /// <exception cref="InvalidInputException">The point is outside the grid.</exception>
    public double At(params ReadOnlySpan<double> point)
    {
        if (solution.ControlAt(point).IsEmpty)
        {
            return double.NaN;
        }

        List<(int Node, double Weight)> corners = grid.Corners(point);
        corners.RemoveAll(corner => !double.IsFinite(solution.Values[corner.Node]));
        double total = corners.Sum(corner => corner.Weight);
        double[] gradient = new double[grid.Dimension];
        for (int k = 0; k < gradient.Length; k++)
        {
            gradient[k] = corners.Sum(corner => corner.Weight / total * Slope(corner.Node, k));
        }

        return Gap(grid.Wrapped(point.ToArray()), gradient, new double[problem.Pairs.Count], CancellationToken.None);
    }

    /// <summary>The gap at each node. Cancellation does not throw: it leaves the other nodes without one.</summary>
    /// <param name="cancellation">Stops the comparison.</param>
    /// <returns>0 where pure strategies suffice, and NaN where there is nothing to choose.</returns>
    public ImmutableArray<double> AtNodes(CancellationToken cancellation = default)
    {
        double[] gaps = new double[grid.Count];
        Array.Fill(gaps, double.NaN);
        double[] hamiltonians = new double[problem.Pairs.Count];
        double[] gradient = new double[grid.Dimension];
        try
        {
            foreach (int node in Enumerable.Range(0, gaps.Length).Where(solution.HasControl))
            {
                for (int k = 0; k < gradient.Length; k++)
                {
                    gradient[k] = Slope(node, k);
                }

                gaps[node] = Gap(grid.Point(node), gradient, hamiltonians, cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The gaps so far stand.
        }

        return [.. gaps];
    }

    /// <summary>The central difference, or a one-sided one beside a wall or a node without a value.</summary>
    private double Slope(int node, int k)
    {
        int below = NeighbourOrSelf(node, k, -1);
        int above = NeighbourOrSelf(node, k, 1);
        if (below == above)
        {
            return 0;
        }

        int cells = below == node || above == node ? 1 : 2;
        return (solution.Values[above] - solution.Values[below]) / (cells * grid.Axes[k].Step);
    }

    private int NeighbourOrSelf(int node, int k, int direction)
    {
        int neighbour = grid.Shifted(node, k, direction);
        return neighbour != Lattice.None && double.IsFinite(solution.Values[neighbour]) ? neighbour : node;
    }

    private double Gap(double[] x, double[] gradient, double[] hamiltonians, CancellationToken cancellation)
    {
        Span<double> rate = stackalloc double[x.Length];
        for (int pair = 0; pair < hamiltonians.Length; pair++)
        {
            cancellation.ThrowIfCancellationRequested();
            hamiltonians[pair] = Hamiltonian(x, pair, gradient, rate).Value;
        }

        int best = PairTable.MinMax(hamiltonians, problem.Replies);
        double gap = hamiltonians[best] - PairTable.MaxMin(hamiltonians, problem.Replies);
        return gap > Rounding * Hamiltonian(x, best, gradient, rate).Terms ? gap : 0;
    }

    /// <summary>g + ∇V·f, and the sum of its terms' sizes.</summary>
    private (double Value, double Terms) Hamiltonian(double[] x, int pair, double[] gradient, Span<double> rate)
    {
        problem.Rates(x, pair, rate);
        double value = problem.CostAt(x, pair);
        double terms = Math.Abs(value);
        for (int k = 0; k < x.Length; k++)
        {
            value += gradient[k] * rate[k];
            terms += Math.Abs(gradient[k] * rate[k]);
        }

        return (value, terms);
    }
}
