using System.Runtime.CompilerServices;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Solves a <see cref="Stencil"/> with one continuous axis directly, in double precision. With the regimes of each
/// position side by side, the matrix is a narrow band; a circle is folded flat first. An M-matrix needs no pivoting.
/// </summary>
internal sealed class BandElimination
{
    private readonly Stencil stencil;
    private readonly CancellationToken cancellation;

    /// <summary>The band has this many entries on each side of the diagonal.</summary>
    private readonly int half;

    private readonly int width;

    /// <summary>Each node's row.</summary>
    private readonly int[] rowOf;

    /// <summary>The rates of each kind of jump.</summary>
    private readonly float[][] rates;

    /// <summary>For each node and kind of jump, the place in the band's row of the node that it leads to.</summary>
    private readonly int[] places;

    private readonly double[] band;
    private readonly double[] x;

    public BandElimination(Grid grid, Stencil stencil, CancellationToken cancellation)
    {
        this.stencil = stencil;
        this.cancellation = cancellation;
        int along = grid.ContinuousAxes[0];
        half = HalfWidth(grid);
        width = (2 * half) + 1;
        rates = [stencil.Down[along], stencil.Up[along], .. stencil.RegimeRates];
        grid.RequireMemory((sizeof(double) * (width + 1)) + (sizeof(int) * (rates.Length + 1)));
        band = new double[checked((grid.Count + half) * width)];
        x = new double[grid.Count + half];
        rowOf = new int[grid.Count];
        for (int node = 0; node < grid.Count; node++)
        {
            rowOf[node] = RowOf(grid, node);
        }

        places = new int[checked(grid.Count * rates.Length)];
        for (int node = 0; node < grid.Count; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            PlaceJumps(grid, node);
        }
    }

    public static bool Suits(Grid grid) =>
        grid.ContinuousAxes.Length == 1 && HalfWidth(grid) <= Thresholds.WidestHalfBand;

    /// <summary>Solves Ax = b, and leaves x in <paramref name="correction"/>.</summary>
    /// <returns>False if x is not finite, as when a rate is beyond single precision.</returns>
    [MethodImpl(Kernel.Hot)]
    public bool TrySolve(double[] b, double[] correction)
    {
        Assemble(b);
        Eliminate();
        SubstituteBack();
        double sum = 0;
        for (int node = 0; node < rowOf.Length; node++)
        {
            correction[node] = x.At(rowOf[node]);
            sum += correction[node];
        }

        return double.IsFinite(sum);
    }

    private static int HalfWidth(Grid grid)
    {
        Axis axis = grid.Axes[grid.ContinuousAxes[0]];
        int regimes = grid.Count / axis.Nodes;
        return axis.Periodic ? 2 * regimes : regimes;
    }

    /// <summary>
    /// A circle's positions come in the order 0, n − 1, 1, n − 2, …, so that neighbours are two apart.
    /// </summary>
    private static int RowOf(Grid grid, int node)
    {
        int along = grid.ContinuousAxes[0];
        int nodes = grid.Axes[along].Nodes;
        int stride = grid.Strides[along];
        int position = grid.Index(node, along);
        if (grid.Axes[along].Periodic)
        {
            position = 2 * position < nodes ? 2 * position : (2 * (nodes - position)) - 1;
        }

        int regime = (node / stride / nodes * stride) + (node % stride);
        return (position * (grid.Count / nodes)) + regime;
    }

    private void PlaceJumps(Grid grid, int node)
    {
        int along = grid.ContinuousAxes[0];
        int index = grid.Index(node, along);
        int next = node * rates.Length;
        places[next++] = PlaceOf(node + stencil.Lines.Offset(along, index, -1));
        places[next++] = PlaceOf(node + stencil.Lines.Offset(along, index, 1));
        foreach (int k in grid.DiscreteAxes)
        {
            int first = node - (grid.Index(node, k) * grid.Strides[k]);
            for (int to = 0; to < grid.Axes[k].Nodes; to++)
            {
                places[next++] = PlaceOf(first + (to * grid.Strides[k]));
            }
        }

        int PlaceOf(int other) => half + rowOf[other] - rowOf[node];
    }

    [MethodImpl(Kernel.Hot)]
    private void Assemble(double[] b)
    {
        Array.Clear(band);
        float[] discount = stencil.Discount;
        for (int node = 0; node < rowOf.Length; node++)
        {
            int row = rowOf[node];
            int start = row * width;
            if (Stencil.IsWall(discount.At(node)))
            {
                band.At(start + half) = 1;
                x.At(row) = 0;
                continue;
            }

            double total = 0;
            for (int kind = 0; kind < rates.Length; kind++)
            {
                double rate = rates[kind].At(node);
                band.At(start + places.At((node * rates.Length) + kind)) -= rate;
                total += rate;
            }

            double ending = discount.At(node) > 0 ? discount.At(node) : PolicyEvaluation.SlightDiscount * total;
            band.At(start + half) += total + ending;
            x.At(row) = b[node];
        }
    }

    /// <summary>
    /// The rows past the last are 0, and spare the loops their bounds. Each pivot is replaced by its inverse.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void Eliminate()
    {
        for (int row = 0; row < rowOf.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            int pivot = (row * width) + half;
            double inverse = 1 / band.At(pivot);
            band.At(pivot) = inverse;
            for (int below = 1; below <= half; below++)
            {
                int target = pivot + (below * (width - 1));
                if (band.At(target) == 0)
                {
                    continue;
                }

                double factor = band.At(target) * inverse;
                x.At(row + below) -= factor * x.At(row);
                for (int right = 1; right <= half; right++)
                {
                    band.At(target + right) -= factor * band.At(pivot + right);
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void SubstituteBack()
    {
        for (int row = rowOf.Length - 1; row >= 0; row--)
        {
            int pivot = (row * width) + half;
            double sum = x.At(row);
            for (int right = 1; right <= half; right++)
            {
                sum -= band.At(pivot + right) * x.At(row + right);
            }

            x.At(row) = sum * band.At(pivot);
        }
    }
}
