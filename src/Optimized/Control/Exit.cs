using StochasticGames.Control;

namespace StochasticGames.Optimized.Control;

/// <summary>A control whose foot is outside a box with a boundary value, and its Δt·g + β·boundary(foot).</summary>
internal readonly record struct Exit(int Control, double Value)
{
    /// <summary>The node's best way out, and the first of equals. If there is none, its value is infinite.</summary>
    public static Exit Cheapest(Scheme scheme, INodeSearch search, int node, double[] x)
    {
        var best = new Exit(ControlSolution.NoControl, double.PositiveInfinity);
        int choices = search.IsInner(node) ? 0 : search.Choices(node);
        for (int choice = 0; choice < choices; choice++)
        {
            if (search.StaysInBox(node, choice))
            {
                continue;
            }

            Exit exit = Of(scheme, x, search.ControlOf(node, choice));
            if (exit.Value < best.Value || (exit.Value == best.Value && exit.Control < best.Control))
            {
                best = exit;
            }
        }

        return best;
    }

    public static Exit Of(Scheme scheme, double[] x, int control)
    {
        double[] foot = new double[x.Length];
        scheme.Problem.Rates(x, control, foot);
        for (int k = 0; k < x.Length; k++)
        {
            foot[k] = x[k] + (scheme.TimeStep * foot[k]);
        }

        double cost = scheme.StepCost(x, control);
        return new Exit(control, cost + (scheme.Beta * scheme.Horizon!.BoundaryAt(scheme.Grid.Wrapped(foot))));
    }
}
