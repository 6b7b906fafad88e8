using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Carries a policy to a finer grid, as in section 5.2 of Akian and Detournay. Drifts are interpolated linearly, a
/// whole field at a time. A player stops where any node around does, and other controls are those of the nearest inner
/// node.
/// </summary>
internal static class PolicyInterpolation
{
    public static void Apply(Policy coarse, Policy fine)
    {
        Grid from = coarse.Current.Grid;
        Grid to = fine.Current.Grid;
        Workers workers = fine.Current.Workers;
        bool[] isInner = [.. Enumerable.Range(0, from.Count).Select(node => !from.IsBoundary(node))];
        double[] maxStops = Spread(node => Kernel.Indicator(coarse.Stops[node].HasFlag(Stopper.Max)));
        double[] minStops = Spread(node => Kernel.Indicator(coarse.Stops[node].HasFlag(Stopper.Min)));
        var layout = new ControlLayout(fine.Current.Problem);
        bool hasOtherControls = layout.Count > 2 * to.Dimension;
        for (int node = 0; node < to.Count; node++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            Stopper max = maxStops[node] > 0 ? Stopper.Max : Stopper.Nobody;
            Stopper min = minStops[node] > 0 ? Stopper.Min : Stopper.Nobody;
            fine.Stops[node] = max | min;
            if (hasOtherControls)
            {
                coarse.At(NearestInnerNode(from, to, node)).CopyTo(fine.At(node));
            }
        }

        double[] innerWeight = Spread(_ => 1);
        for (int k = 0; k < to.Dimension; k++)
        {
            InterpolateDrift(layout.AlphaStart + k);
            InterpolateDrift(layout.BetaStart + k);
        }

        fine.AllowControlsAtEnds();

        void InterpolateDrift(int slot)
        {
            double[] drift = Spread(node => coarse.At(node)[slot]);
            for (int node = 0; node < to.Count; node++)
            {
                fine.At(node)[slot] = innerWeight[node] > 0 ? drift[node] / innerWeight[node] : 0;
            }
        }

        // The interpolant of a field that is 0 on the boundary.
        double[] Spread(Func<int, double> atInnerNode)
        {
            double[] field = new double[from.Count];
            for (int node = 0; node < field.Length; node++)
            {
                field[node] = isInner[node] ? atInnerNode(node) : 0;
            }

            double[] result = new double[to.Count];
            Prolongation.ToInnerNodes(from, field, to, result, workers);
            return result;
        }
    }

    /// <summary>Of two that are equally near, it is the lower.</summary>
    private static int NearestInnerNode(Grid coarse, Grid fine, int fineNode)
    {
        int nearest = 0;
        for (int k = 0; k < fine.Dimension; k++)
        {
            Axis axis = coarse.Axes[k];
            int index = fine.Index(fineNode, k);
            if (!axis.IsDiscrete)
            {
                int fineCells = fine.Axes[k].Cells;
                long twicePosition = 2L * index * axis.Cells;
                index = (int)((twicePosition + fineCells - 1) / (2 * fineCells)) % axis.Nodes;
            }

            nearest += coarse.Strides[k] * Math.Clamp(index, axis.FirstInner, axis.LastInner);
        }

        return nearest;
    }
}
