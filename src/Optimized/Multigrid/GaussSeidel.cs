using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// The two halves of a symmetric Gauss–Seidel step. A large matrix is cut into blocks of rows that are swept side by
/// side: A = L + D + U + C, where C couples different blocks and is treated as Jacobi would. The residual and the
/// product that a cycle needs follow from a sweep for half of a multiplication each.
/// </summary>
internal sealed class GaussSeidel(Workers workers)
{
    private CsrMatrix a = new();

    /// <summary>The place of each row's diagonal entry.</summary>
    private int[] diagonals = [];

    private double[] inverseDiagonal = [];
    private int blocks;

    /// <summary>Takes a matrix with sorted rows and a full diagonal.</summary>
    public void Load(CsrMatrix matrix)
    {
        a = matrix;

        // A power of two shares out evenly.
        blocks = 1 << int.Log2(Math.Clamp(a.Rows / Thresholds.LeastRowsOfBlock, 1, Thresholds.MostBlocks));
        Kernel.Fit(ref diagonals, a.Rows);
        Kernel.Fit(ref inverseDiagonal, a.Rows);
        EachBlock(FindDiagonals);
    }

    /// <summary>x ← (D + L)⁻¹b, and then residual ← b − Ax, which is −(U + C)x.</summary>
    public void Forward(double[] b, double[] x, double[] residual)
    {
        EachBlock((first, end) => SolveLower(b, x, first, end));
        EachBlock((first, end) => ResidualAfterLower(x, residual, first, end));
    }

    /// <summary>result ← (D + U)⁻¹(b − (L + C)x).</summary>
    public void Backward(double[] b, double[] x, double[] result) =>
        EachBlock((first, end) => SolveUpper(b, x, result, first, end));

    /// <summary>After <see cref="Backward"/>, product ← A·result, which is b + (L + C)(result − x).</summary>
    public void Product(double[] b, double[] x, double[] result, double[] product) =>
        EachBlock((first, end) => ProductAfterUpper(b, x, result, product, first, end));

    /// <summary>
    /// The first entry from t on whose column is at least the given one; the diagonal ends the search.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private static int From(int[] columns, int t, int firstColumn)
    {
        while (columns.At(t) < firstColumn)
        {
            t++;
        }

        return t;
    }

    /// <summary>sum − Σ values[t]·x[columns[t]] over first ≤ t &lt; end.</summary>
    [MethodImpl(Kernel.Inline)]
    private static double Subtract(double sum, double[] values, int[] columns, int first, int end, double[] x)
    {
        for (int t = first; t < end; t++)
        {
            sum = double.MultiplyAddEstimate(-values.At(t), x.At(columns.At(t)), sum);
        }

        return sum;
    }

    [MethodImpl(Kernel.Hot)]
    private void FindDiagonals(int first, int end)
    {
        for (int i = first; i < end; i++)
        {
            int t = a.Start[i];
            while (a.Columns[t] < i)
            {
                t++;
            }

            diagonals[i] = t;
            inverseDiagonal[i] = 1 / a.Values[t];
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void SolveLower(double[] b, double[] x, int first, int end)
    {
        int[] start = a.Start;
        int[] columns = a.Columns;
        double[] values = a.Values;
        int[] diagonal = diagonals;
        double[] inverse = inverseDiagonal;
        for (int i = first; i < end; i++)
        {
            int inBlock = From(columns, start.At(i), first);
            x.At(i) = Subtract(b.At(i), values, columns, inBlock, diagonal.At(i), x) * inverse.At(i);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void ResidualAfterLower(double[] x, double[] residual, int first, int end)
    {
        int[] start = a.Start;
        int[] columns = a.Columns;
        double[] values = a.Values;
        int[] diagonal = diagonals;
        for (int i = first; i < end; i++)
        {
            int inBlock = From(columns, start.At(i), first);
            double fromEarlierBlocks = Subtract(0, values, columns, start.At(i), inBlock, x);
            residual.At(i) = Subtract(fromEarlierBlocks, values, columns, diagonal.At(i) + 1, start.At(i + 1), x);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void SolveUpper(double[] b, double[] x, double[] result, int first, int end)
    {
        int[] start = a.Start;
        int[] columns = a.Columns;
        double[] values = a.Values;
        int[] diagonal = diagonals;
        double[] inverse = inverseDiagonal;
        for (int i = end - 1; i >= first; i--)
        {
            double sum = Subtract(b.At(i), values, columns, start.At(i), diagonal.At(i), x);
            int t = start.At(i + 1) - 1;
            for (; columns.At(t) >= end; t--)
            {
                sum = double.MultiplyAddEstimate(-values.At(t), x.At(columns.At(t)), sum);
            }

            // Nearest column last, so that only one operation waits for the row just solved.
            for (; t > diagonal.At(i); t--)
            {
                sum = double.MultiplyAddEstimate(-values.At(t), result.At(columns.At(t)), sum);
            }

            result.At(i) = sum * inverse.At(i);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void ProductAfterUpper(double[] b, double[] x, double[] result, double[] product, int first, int end)
    {
        int[] start = a.Start;
        int[] columns = a.Columns;
        double[] values = a.Values;
        int[] diagonal = diagonals;
        for (int i = first; i < end; i++)
        {
            double sum = b.At(i);
            for (int t = start.At(i); t < diagonal.At(i); t++)
            {
                int j = columns.At(t);
                sum = double.MultiplyAddEstimate(values.At(t), result.At(j) - x.At(j), sum);
            }

            for (int t = start.At(i + 1) - 1; columns.At(t) >= end; t--)
            {
                int j = columns.At(t);
                sum = double.MultiplyAddEstimate(values.At(t), result.At(j) - x.At(j), sum);
            }

            product.At(i) = sum;
        }
    }

    private void EachBlock(Action<int, int> body) =>
        workers.Each(blocks, (_, block) => body(FirstRow(block), FirstRow(block + 1)));

    private int FirstRow(int block) => (int)((long)a.Rows * block / blocks);
}
