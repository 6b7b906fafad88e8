using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Grids;

/// <summary>
/// Equals multilinear interpolation from one grid to the nodes of another on the same box. For each line along the last
/// axis, the coarse lines around it are blended whole, and the blend is then stretched.
/// </summary>
internal sealed class Prolongation
{
    /// <summary>In the units of <see cref="Workers"/>.</summary>
    private const long WorkPerNode = 4;

    private readonly Grid from;
    private readonly Grid to;

    /// <summary>For each axis, where each fine node lies.</summary>
    private readonly Place[][] places;

    /// <summary>Whether the boundary nodes keep their values.</summary>
    private readonly bool keepsBoundary;

    private Prolongation(Grid from, Grid to, bool keepsBoundary)
    {
        this.from = from;
        this.to = to;
        this.keepsBoundary = keepsBoundary;
        places = [.. to.Axes.Zip(from.Axes, Places)];
    }

    private int LastAxis => to.Dimension - 1;

    public static void ToAllNodes(Grid from, double[] values, Grid to, double[] result, Workers workers) =>
        new Prolongation(from, to, keepsBoundary: false).Apply(values, result, workers);

    /// <summary>The boundary nodes of the result keep their values.</summary>
    public static void ToInnerNodes(Grid from, double[] values, Grid to, double[] result, Workers workers) =>
        new Prolongation(from, to, keepsBoundary: true).Apply(values, result, workers);

    private static Place[] Places(Axis fine, Axis coarse)
    {
        var places = new Place[fine.Nodes];
        for (int i = 0; i < places.Length; i++)
        {
            if (fine.IsDiscrete)
            {
                places[i] = new Place(i, i, Share: 0);
                continue;
            }

            (long cell, long rest) = Math.DivRem((long)i * coarse.Cells, fine.Cells);
            long above = rest == 0 ? cell : (cell + 1) % coarse.Nodes;
            places[i] = new Place((int)cell, (int)above, (double)rest / fine.Cells);
        }

        return places;
    }

    private void Apply(double[] values, double[] result, Workers workers)
    {
        int lines = to.Count / to.Axes[LastAxis].Nodes;
        workers.For(lines, WorkPerNode * to.Count, (_, first, end) => ApplyOnLines(values, result, first, end));
    }

    [MethodImpl(Kernel.Hot)]
    private void ApplyOnLines(double[] values, double[] result, int firstLine, int endLine)
    {
        Place[] along = places[LastAxis];
        double[] blend = new double[from.Axes[LastAxis].Nodes];
        int first = keepsBoundary ? to.Axes[LastAxis].FirstInner : 0;
        int last = keepsBoundary ? to.Axes[LastAxis].LastInner : along.Length - 1;
        for (int line = firstLine; line < endLine; line++)
        {
            int origin = line * along.Length;
            if (keepsBoundary && to.IsBoundary(origin + first))
            {
                continue;
            }

            BlendLinesAround(origin, values, blend);
            for (int i = first; i <= last; i++)
            {
                Place place = along[i];
                result[origin + i] =
                    ((1 - place.Share) * blend.At(place.Below)) + (place.Share * blend.At(place.Above));
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void BlendLinesAround(int fineOrigin, double[] values, double[] blend)
    {
        Array.Clear(blend);
        for (int corner = 0; corner < 1 << LastAxis; corner++)
        {
            int origin = 0;
            double weight = 1;
            for (int k = 0; k < LastAxis; k++)
            {
                Place place = places[k][to.Index(fineOrigin, k)];
                bool isAbove = Kernel.HasBit(corner, k);
                origin += (isAbove ? place.Above : place.Below) * from.Strides[k];
                weight *= isAbove ? place.Share : 1 - place.Share;
            }

            if (weight > 0)
            {
                TensorPrimitives.MultiplyAdd(values.AsSpan(origin, blend.Length), weight, blend, blend);
            }
        }
    }

    /// <summary>A fine node lies the share of the way from one coarse index to the next.</summary>
    private readonly record struct Place(int Below, int Above, double Share);
}
