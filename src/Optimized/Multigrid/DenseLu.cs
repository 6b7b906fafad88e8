using System.Numerics.Tensors;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>Gaussian elimination with partial pivoting, for the coarsest level of a multigrid hierarchy.</summary>
internal sealed class DenseLu
{
    private double[] lu = [];
    private int[] pivots = [];
    private int n;

    public void Factor(CsrMatrix a)
    {
        n = a.Rows;
        Kernel.Fit(ref lu, n * n);
        Array.Clear(lu, 0, n * n);
        for (int i = 0; i < n; i++)
        {
            for (int t = a.Start[i]; t < a.Start[i + 1]; t++)
            {
                Row(i)[a.Columns[t]] += a.Values[t];
            }
        }

        Factor(lu, n);
    }

    /// <summary>Takes over a matrix that is stored row by row.</summary>
    public void Factor(double[] matrix, int rows)
    {
        lu = matrix;
        n = rows;
        Kernel.Fit(ref pivots, n);
        for (int c = 0; c < n; c++)
        {
            pivots[c] = LargestInColumn(c);
            SwapRows(c, pivots[c]);
            for (int i = c + 1; i < n; i++)
            {
                Span<double> row = Row(i);
                if (row[c] != 0)
                {
                    row[c] /= Row(c)[c];
                    Span<double> rest = row[(c + 1)..];
                    TensorPrimitives.MultiplyAddEstimate(Row(c)[(c + 1)..], -row[c], rest, rest);
                }
            }
        }
    }

    /// <summary>x ← A⁻¹b. A singular matrix leaves numbers that are not finite.</summary>
    public void Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        b[..n].CopyTo(x);
        for (int i = 0; i < n; i++)
        {
            (x[i], x[pivots[i]]) = (x[pivots[i]], x[i]);
            x[i] -= Vectors.Dot(Row(i)[..i], x[..i]);
        }

        for (int i = n - 1; i >= 0; i--)
        {
            x[i] = (x[i] - Vectors.Dot(Row(i)[(i + 1)..], x[(i + 1)..n])) / Row(i)[i];
        }
    }

    /// <summary>The row from the diagonal down that has the largest entry in a column.</summary>
    private int LargestInColumn(int c)
    {
        int largest = c;
        for (int i = c + 1; i < n; i++)
        {
            if (Math.Abs(lu[(i * n) + c]) > Math.Abs(lu[(largest * n) + c]))
            {
                largest = i;
            }
        }

        return largest;
    }

    private void SwapRows(int one, int other)
    {
        Span<double> a = Row(one);
        Span<double> b = Row(other);
        for (int j = 0; j < n && one != other; j++)
        {
            (a[j], b[j]) = (b[j], a[j]);
        }
    }

    private Span<double> Row(int i) => lu.AsSpan(i * n, n);
}
