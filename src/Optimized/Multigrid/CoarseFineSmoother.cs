using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>The smoothers of classical multigrid.</summary>
internal sealed class CoarseFineSmoother
{
    private readonly CsrMatrix a;
    private readonly double[] inverse;
    private readonly Workers workers;
    private readonly int[] order;

    /// <summary>
    /// Sweeping all coarse rows and then all fine ones would stream the matrix twice. A fine row may go as soon as
    /// every coarse row that it reads, or that reads it, has gone: the result is the same, and the rows are still in
    /// the cache.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public CoarseFineSmoother(CsrMatrix a, double[] inverse, bool[] isCoarse, Workers workers)
    {
        this.a = a;
        this.inverse = inverse;
        this.workers = workers;
        order = GC.AllocateUninitializedArray<int>(a.Rows);
        int bandwidth = 0;
        for (int i = 0; i < a.Rows; i++)
        {
            int below = i - a.Columns[a.Start[i]];
            int above = a.Columns[a.Start[i + 1] - 1] - i;
            bandwidth = Math.Max(bandwidth, Math.Max(below, above));
        }

        int next = 0;
        for (long lead = 0; next < a.Rows; lead++)
        {
            if (lead < a.Rows && isCoarse[lead])
            {
                order[next++] = (int)lead;
            }

            long trail = lead - bandwidth;
            if (trail >= 0 && !isCoarse[trail])
            {
                order[next++] = (int)trail;
            }
        }
    }

    /// <summary>uᵢ += (f − Au)ᵢ/aᵢᵢ on the coarse points in turn, and then on the fine ones.</summary>
    [MethodImpl(Kernel.Hot)]
    public void GaussSeidel(double[] u, double[] f)
    {
        int[] start = a.Start;
        int[] columns = a.Columns;
        double[] values = a.Values;
        double[] scale = inverse;
        foreach (int i in order)
        {
            u.At(i) += (f.At(i) - Kernel.GatherRow(values, columns, start.At(i), start.At(i + 1), u)) * scale.At(i);
        }
    }

    /// <summary>u += weight·D⁻¹(f − Au).</summary>
    [MethodImpl(Kernel.Hot)]
    public void Jacobi(double[] u, double[] f, double weight, double[] residual)
    {
        a.Residual(f, u, residual, workers);
        for (int i = 0; i < u.Length; i++)
        {
            u[i] += weight * residual[i] * inverse[i];
        }
    }
}
