using System.Numerics;
using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The simplex method for: maximize Σ y subject to By ≤ 1 and y ≥ 0. Here B = 1 + (A − maximin)/scale, whose value is
/// at least 1. It finds the same optimum as Reference's <c>Simplex</c>, and is fast because a pivot works on whole SIMD
/// vectors of a condensed tableau, which has no columns for the basic variables.
/// </summary>
/// <remarks>
/// For an m×n game the tableau t has m + 1 rows and n + 1 columns, padded to whole vectors. Row m holds the reduced
/// costs, and column n the right sides. Variables 0…n − 1 are MIN's columns, and n…n + m − 1 the slacks of MAX's rows.
/// </remarks>
internal sealed class Simplex
{
    /// <summary>
    /// Smaller pivots would wipe out the tableau's digits. B's value is of size 1 whatever the game's scale.
    /// </summary>
    private const double LeastPivot = 1e-11;

    /// <summary>
    /// Added to each right side in the ratio test, so that among degenerate ties the largest pivot wins.
    /// </summary>
    private const double TieBreak = 1e-14;

    /// <summary>After this many pivots for each variable, the method is taken to cycle.</summary>
    private const int MostPivotsPerVariable = 20;

    /// <summary>In place of a row or a column, if none qualifies.</summary>
    private const int None = -1;

    private double[] tableau = [];

    /// <summary>The variable of each of the n columns, and then the basic variable of each of the m rows.</summary>
    private int[] variables = [];

    /// <summary>
    /// Leaves a basis and unscaled weights, which the caller must check: the method may have cycled, lost its digits or
    /// been cancelled.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void Solve(in MatrixGame game, double maximin, double scale, Grace? grace = null)
    {
        int m = game.Rows;
        int n = game.Columns;
        int vectorsPerRow = (n / Vector<double>.Count) + 1;
        int stride = vectorsPerRow * Vector<double>.Count;
        Load(game, maximin, 1 / scale, stride);

        double[] t = tableau;
        for (int pivots = 0; pivots < MostPivotsPerVariable * (m + n); pivots++)
        {
            int column = EnteringColumn(t, m, n, stride);
            if (column == None)
            {
                break;
            }

            int row = LeavingRow(t, m, n, stride, column);
            if (row == None)
            {
                break;
            }

            if (grace is not null && !grace.Allows((long)m * n))
            {
                break;
            }

            Pivot(t, m, stride, row, column);
            (variables.At(column), variables.At(n + row)) = (variables.At(n + row), variables.At(column));
        }

        WriteStrategies(game, stride);
    }

    /// <summary>Dantzig's rule: the most negative reduced cost, if it is beyond rounding.</summary>
    [MethodImpl(Kernel.Inline)]
    private static int EnteringColumn(double[] t, int m, int n, int stride)
    {
        int column = None;
        double least = -Kernel.Roundoff;
        for (int j = 0; j < n; j++)
        {
            double cost = t.At((m * stride) + j);
            column = cost < least ? j : column;
            least = double.MinNative(least, cost);
        }

        return column;
    }

    /// <summary>
    /// The ratio test, upside down: the greatest entry over right side. Entries too small for a pivot then score below
    /// 0, and need no branch.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private static int LeavingRow(double[] t, int m, int n, int stride, int column)
    {
        int row = None;
        double best = 0;
        for (int i = 0; i < m; i++)
        {
            double entry = t.At((i * stride) + column);
            double rightSide = double.MaxNative(t.At((i * stride) + n), 0);
            double score = (entry - LeastPivot) / (rightSide + TieBreak);
            row = score > best ? i : row;
            best = double.MaxNative(best, score);
        }

        return row;
    }

    /// <summary>
    /// Exchanges the variables of a row and a column. With p = t[row, column], it equals
    ///   t[i, j] ← t[i, j] − t[i, column]·t[row, j]/p outside them,
    ///   row ← row/p, column ← −column/p, and p ← 1/p.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private static void Pivot(double[] t, int m, int stride, int row, int column)
    {
        int width = Vector<double>.Count;
        double inverse = 1 / t.At((row * stride) + column);

        // Goes round the row so that the pivot column's vector comes last, since all the others read that column.
        int lastVector = column - (column % width);
        for (int offset = width; offset <= stride; offset += width)
        {
            int unwrapped = lastVector + offset;
            int j = unwrapped < stride ? unwrapped : unwrapped - stride;

            // The pivot column follows the others' formula, if it is read as 1 in the pivot row and 0 elsewhere.
            var lane = new Vector<long>(column - j);
            Vector<double> isColumn = Vector.Equals(Vector<long>.Indices, lane).As<long, double>();
            Vector<double> pivotRow = Vector.LoadUnsafe(ref t.At((row * stride) + j));
            Vector<double> scaled = Vector.ConditionalSelect(isColumn, Vector<double>.One, pivotRow) * inverse;
            for (int i = 0; i <= m; i++)
            {
                ref double entries = ref t.At((i * stride) + j);
                Vector<double> kept = Vector.AndNot(Vector.LoadUnsafe(ref entries), isColumn);
                var factor = new Vector<double>(-t.At((i * stride) + column));
                Vector.MultiplyAddEstimate(factor, scaled, kept).StoreUnsafe(ref entries);
            }

            scaled.StoreUnsafe(ref t.At((row * stride) + j));
        }
    }

    /// <summary>The first tableau, in which the slacks are basic.</summary>
    [MethodImpl(Kernel.Inline)]
    private void Load(in MatrixGame game, double maximin, double inverseScale, int stride)
    {
        int m = game.Rows;
        int n = game.Columns;
        Kernel.Fit(ref tableau, (m + 1) * stride);
        Kernel.Fit(ref variables, m + n);
        double[] t = tableau;

        // The padding lies within each row's last vector.
        for (int i = 0; i <= m; i++)
        {
            Vector<double>.Zero.StoreUnsafe(ref t.At(((i + 1) * stride) - Vector<double>.Count));
        }

        for (int i = 0; i < m; i++)
        {
            for (int j = 0; j < n; j++)
            {
                t.At((i * stride) + j) = 1 + ((game.Payoff.At((i * n) + j) - maximin) * inverseScale);
            }

            t.At((i * stride) + n) = 1;
        }

        for (int j = 0; j < n; j++)
        {
            t.At((m * stride) + j) = -1;
        }

        for (int variable = 0; variable < m + n; variable++)
        {
            variables.At(variable) = variable;
        }
    }

    /// <summary>
    /// x is the dual solution, the reduced costs of the slacks that have left the basis. y is the right sides of MIN's
    /// basic columns.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private void WriteStrategies(in MatrixGame game, int stride)
    {
        int m = game.Rows;
        int n = game.Columns;
        for (int j = 0; j < n; j++)
        {
            if (variables[j] >= n)
            {
                game.PlayRow(variables[j] - n, tableau[(m * stride) + j]);
            }
        }

        for (int i = 0; i < m; i++)
        {
            if (variables[n + i] < n)
            {
                game.PlayColumn(variables[n + i], tableau[(i * stride) + n]);
            }
        }
    }
}
