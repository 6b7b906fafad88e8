using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>The values v and both players' policies on one grid. The methods change them in place.</summary>
internal sealed class Approximation
{
    /// <summary>The start: v = 0 at the inner nodes, and <see cref="NodePolicy.First"/> everywhere.</summary>
    /// <exception cref="InvalidInputException">A function of the problem is unusable at some node.</exception>
    public Approximation(GridScheme scheme)
    {
        Scheme = scheme;
        V = BoundaryValues(scheme);
        Policy = new NodePolicy[V.Length];
        Array.Fill(Policy, NodePolicy.First(scheme.Problem));

        // Evaluating each equation once refuses unusable coefficients before the first iteration.
        foreach (int node in scheme.Inner)
        {
            GameAt(node).Equation(Policy[node]);
        }

        AllowControlsAtEnds();
    }

    public GridScheme Scheme { get; }

    public Grid Grid => Scheme.Grid;

    /// <summary>v at every node, the boundary included.</summary>
    public double[] V { get; }

    /// <summary>The paper's ᾱ(x) and β̄(x). The boundary's entries are not used.</summary>
    public NodePolicy[] Policy { get; }

    /// <summary>The equation of one inner node, for the current values.</summary>
    public NodeGame GameAt(int node) => Scheme.GameAt(node, V);

    public bool[] WhereMaxStops() => Array.ConvertAll(Policy, policy => policy.MaxStops);

    /// <summary>
    /// A start's controls may lead out at a constrained end, so there they become the best that do not.
    /// </summary>
    public void AllowControlsAtEnds()
    {
        if (!Scheme.Problem.HasConstrainedEnd)
        {
            return;
        }

        foreach (int node in Scheme.Inner)
        {
            NodeGame game = GameAt(node);
            if (game.IsConfined)
            {
                Policy[node] = game.Best() with { MaxStops = Policy[node].MaxStops, MinStops = Policy[node].MinStops };
            }
        }
    }

    /// <exception cref="InvalidInputException">Central differences are not monotone under the policies.</exception>
    public void RequireMonotone()
    {
        IsaacsProblem problem = Scheme.Problem;
        if (problem.Scheme == StochasticGames.Isaacs.Scheme.Central && FirstNotMonotone() is { } node)
        {
            throw CentralRefusal.At(problem, Grid.Point(node), Policy[node].ToChoice().Controls);
        }
    }

    /// <summary>
    /// The first node where play goes on under a policy that central differences cannot take, if any.
    /// </summary>
    public int? FirstNotMonotone()
    {
        foreach (int node in Scheme.Inner)
        {
            if (!Policy[node].Stops && !MarkovChain.IsCentralMonotone(GameAt(node), Policy[node]))
            {
                return node;
            }
        }

        return null;
    }

    /// <summary>v = ψ on the boundary, as in (10), and 0 inside.</summary>
    private static double[] BoundaryValues(GridScheme scheme)
    {
        Grid grid = scheme.Grid;
        double[] v = new double[grid.Count];
        for (int node = 0; node < grid.Count; node++)
        {
            scheme.Cancellation.ThrowIfCancellationRequested();
            if (grid.IsBoundary(node))
            {
                double[] x = grid.Point(node);
                v[node] = grid.Finite(scheme.Problem.Boundary(x), "boundary", x);
            }
        }

        return v;
    }
}
