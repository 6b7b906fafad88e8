using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>The two halves of a symmetric Gauss–Seidel step on A = L + D + U, each with the by-product that a multigrid cycle needs.</summary>
internal sealed class GaussSeidel
{
    private CsrMatrix a = new();
    private int[] diagonal = [];
    private double[] inverse = [];

    /// <summary>Takes a matrix with sorted rows and a full diagonal.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Load(CsrMatrix matrix)
    {
        a = matrix;
        Kernel.Fit(ref diagonal, a.Rows);
        Kernel.Fit(ref inverse, a.Rows);
        for (int i = 0; i < a.Rows; i++)
        {
            int t = a.Start[i];
            while (a.Columns[t] < i)
            {
                t++;
            }

            (diagonal[i], inverse[i]) = (t, 1 / a.Values[t]);
        }
    }

    /// <summary>x ← (D + L)⁻¹b, and then residual ← b − Ax, which is −Ux.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Forward(double[] b, double[] x, double[] residual)
    {
        (int n, int[] start, int[] columns, double[] values, int[] middle, double[] scale) = (a.Rows, a.Start, a.Columns, a.Values, diagonal, inverse);
        for (int i = 0; i < n; i++)
        {
            x.At(i) = Subtract(b.At(i), values, columns, start.At(i), middle.At(i), x) * scale.At(i);
        }

        for (int i = 0; i < n; i++)
        {
            residual.At(i) = Subtract(0, values, columns, middle.At(i) + 1, start.At(i + 1), x);
        }
    }

    /// <summary>x ← (D + U)⁻¹(b − Lx), and then product ← Ax.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Backward(double[] b, double[] x, double[] product)
    {
        (int n, int[] start, int[] columns, double[] values, int[] middle, double[] scale) = (a.Rows, a.Start, a.Columns, a.Values, diagonal, inverse);
        for (int i = n - 1; i >= 0; i--)
        {
            double sum = product.At(i) = Subtract(b.At(i), values, columns, start.At(i), middle.At(i), x);

            // Nearest column last, so that only one operation waits for the row just solved.
            for (int t = start.At(i + 1) - 1; t > middle.At(i); t--)
            {
                sum = double.MultiplyAddEstimate(-values.At(t), x.At(columns.At(t)), sum);
            }

            x.At(i) = sum * scale.At(i);
        }

        for (int i = 0; i < n; i++)
        {
            product.At(i) = -Subtract(-product.At(i), values, columns, start.At(i), middle.At(i), x);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static double Subtract(double sum, double[] values, int[] columns, int first, int end, double[] x)
    {
        for (int t = first; t < end; t++)
        {
            sum = double.MultiplyAddEstimate(-values.At(t), x.At(columns.At(t)), sum);
        }

        return sum;
    }
}
