using StochasticGames.Grids;
using Corner = StochasticGames.Reference.Control.Corner;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// Linear interpolation from a coarse grid to a finer one, as section 5.2 of Akian and Detournay needs.
/// </summary>
internal static class Interpolation
{
    /// <summary>
    /// Weights that agree to this many decimals are equal, so that rounding does not pick the nearest node.
    /// </summary>
    private const int WeightDecimals = 9;

    /// <summary>Overwrites the values and the policies at the fine grid's inner nodes.</summary>
    public static void OfValuesAndPolicies(Approximation coarse, Approximation fine)
    {
        foreach (int x in fine.Scheme.Inner)
        {
            fine.Scheme.Cancellation.ThrowIfCancellationRequested();
            List<Corner> corners = CornersAround(x, fine.Grid, coarse.Grid);
            double value = 0;
            foreach ((int node, double weight) in corners)
            {
                value += weight * coarse.V[node];
            }

            fine.V[x] = value;
            fine.Policy[x] = PolicyAmong(coarse, corners);
        }

        fine.AllowControlsAtEnds();
    }

    /// <summary>The values at all nodes of the fine grid, interpolated along one axis after the other.</summary>
    public static double[] OfValues(Grid coarse, double[] values, Grid fine)
    {
        for (int i = coarse.Dimension - 1; i >= 0; i--)
        {
            values = AlongAxis(values, coarse.Axes[i], fine.Axes[i], fine.Strides[i]);
        }

        return values;
    }

    /// <summary>
    /// The coarse nodes that have a positive weight at a fine one. A discrete axis is the same in both.
    /// </summary>
    private static List<Corner> CornersAround(int x, Grid fine, Grid coarse)
    {
        List<Corner> corners = [new Corner(Node: 0, Weight: 1)];
        for (int i = 0; i < fine.Dimension; i++)
        {
            Axis axis = coarse.Axes[i];
            int index = fine.Index(x, i);
            double position = axis.IsDiscrete ? index : (double)index * axis.Cells / fine.Axes[i].Cells;
            int cell = (int)position;
            double share = position - cell;
            List<Corner> wider = [];
            foreach ((int node, double weight) in corners)
            {
                wider.Add(new Corner(node + (cell * coarse.Strides[i]), weight * (1 - share)));
                if (share > 0)
                {
                    wider.Add(new Corner(node + ((cell + 1) % axis.Nodes * coarse.Strides[i]), weight * share));
                }
            }

            corners = wider;
        }

        return corners;
    }

    /// <summary>
    /// The drifts α and β are interpolated between the inner corners. The paper does not say what becomes of discrete
    /// choices: here a player stops if it does at any inner corner, and listed controls are the first nearest one's.
    /// </summary>
    private static NodePolicy PolicyAmong(Approximation coarse, List<Corner> corners)
    {
        List<Corner> inner = corners.FindAll(corner => !coarse.Grid.IsBoundary(corner.Node));

        double[] alpha = new double[coarse.Grid.Dimension];
        double[] beta = new double[coarse.Grid.Dimension];
        double totalWeight = 0;
        bool maxStops = false;
        bool minStops = false;
        foreach ((int node, double weight) in inner)
        {
            NodePolicy policy = coarse.Policy[node];
            for (int i = 0; i < alpha.Length; i++)
            {
                alpha[i] += weight * policy.Alpha[i];
                beta[i] += weight * policy.Beta[i];
            }

            totalWeight += weight;
            maxStops |= policy.MaxStops;
            minStops |= policy.MinStops;
        }

        for (int i = 0; i < alpha.Length; i++)
        {
            alpha[i] /= totalWeight;
            beta[i] /= totalWeight;
        }

        int nearestNode = inner.MaxBy(corner => Math.Round(corner.Weight, WeightDecimals)).Node;
        NodePolicy nearest = coarse.Policy[nearestNode];
        return new NodePolicy(nearest.A, alpha, nearest.B, beta, maxStops, minStops);
    }

    /// <summary>Changes the number of nodes on the one axis whose neighbours are a stride apart.</summary>
    private static double[] AlongAxis(double[] values, Axis coarse, Axis fine, int stride)
    {
        int coarseNodes = coarse.Nodes;
        int fineNodes = fine.Nodes;
        if (coarseNodes == fineNodes)
        {
            return values;
        }

        double[] result = new double[values.Length / coarseNodes * fineNodes];
        for (int node = 0; node < result.Length; node++)
        {
            int onEarlierAxes = node / stride / fineNodes;
            int onThisAxis = node / stride % fineNodes;
            int onLaterAxes = node % stride;

            double position = onThisAxis * (double)coarse.Cells / fine.Cells;
            int cell = Math.Min((int)position, coarse.Cells - 1);
            int line = (onEarlierAxes * coarseNodes * stride) + onLaterAxes;
            double below = values[line + (cell * stride)];
            double above = values[line + ((cell + 1) % coarseNodes * stride)];
            result[node] = double.Lerp(below, above, position - cell);
        }

        return result;
    }
}
