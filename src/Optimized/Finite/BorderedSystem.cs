using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The equalizing strategies of a k×k basis: Ay and xA are constant on it, and x and y each sum to 1.
/// </summary>
/// <remarks>
/// Number the basis's rows and columns from 0, and let Dᵢⱼ = aᵢⱼ − aᵢ₀ − a₀ⱼ + a₀₀ for i, j ≥ 1. Then the weights after
/// the first solve (Dy)ᵢ = a₀₀ − aᵢ₀ and (Dᵀx)ⱼ = a₀₀ − a₀ⱼ. So one LU factorization serves both, and a constant added
/// to the payoffs cancels before it can do harm.
/// </remarks>
internal sealed class BorderedSystem(Grace? grace)
{
    /// <summary>
    /// D row by row, and then its factors: L below the diagonal, U above, and the inverse of U's diagonal.
    /// </summary>
    private double[] factors = [];

    private double[] rightSides = [];

    /// <summary>The game's row that stands in each row of the factors.</summary>
    private int[] order = [];

    /// <summary>
    /// A singular basis leaves weights that are not finite, and a cancelled solve ones that prove nothing.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void Solve(in MatrixGame game, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        int size = rows.Length - 1;
        Kernel.Fit(ref factors, size * size);
        Kernel.Fit(ref rightSides, 2 * size);
        Kernel.Fit(ref order, size);
        Span<double> y = rightSides.AsSpan(0, size);
        Span<double> x = rightSides.AsSpan(size, size);

        Load(game, rows, columns, x, y);
        Factor(size, y);
        SolveUpper(factors, y);
        SolveTransposed(factors, x);

        // The first row and column get what the others leave of 1.
        double restOfX = 1;
        double restOfY = 1;
        for (int i = size - 1; i >= 0; i--)
        {
            game.X.At(order.At(i)) = x.At(i);
            game.Y.At(columns.At(i + 1)) = y.At(i);
            restOfX -= x.At(i);
            restOfY -= y.At(i);
        }

        game.X[rows[0]] = restOfX;
        game.Y[columns[0]] = restOfY;
    }

    /// <summary>y ← U⁻¹y.</summary>
    [MethodImpl(Kernel.Inline)]
    private static void SolveUpper(double[] lu, Span<double> y)
    {
        int size = y.Length;
        for (int i = size - 1; i >= 0; i--)
        {
            double sum = y.At(i);
            for (int j = i + 1; j < size; j++)
            {
                sum -= lu.At((i * size) + j) * y.At(j);
            }

            y.At(i) = sum * lu.At((i * size) + i);
        }
    }

    /// <summary>x ← (LU)⁻ᵀx: forwards through Uᵀ, and then backwards through Lᵀ.</summary>
    [MethodImpl(Kernel.Inline)]
    private static void SolveTransposed(double[] lu, Span<double> x)
    {
        int size = x.Length;
        for (int i = 0; i < size; i++)
        {
            double solved = x.At(i) * lu.At((i * size) + i);
            x.At(i) = solved;
            for (int j = i + 1; j < size; j++)
            {
                x.At(j) -= lu.At((i * size) + j) * solved;
            }
        }

        for (int i = size - 1; i >= 0; i--)
        {
            double solved = x.At(i);
            for (int j = 0; j < i; j++)
            {
                x.At(j) -= lu.At((i * size) + j) * solved;
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Swap<T>(ref T a, ref T b)
    {
        (a, b) = (b, a);
    }

    /// <summary>Writes D, and the right sides into x and y.</summary>
    [MethodImpl(Kernel.Inline)]
    private void Load(
        in MatrixGame game,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<int> columns,
        Span<double> x,
        Span<double> y
    )
    {
        ReadOnlySpan<double> a = game.Payoff;
        double[] d = factors;
        int size = y.Length;
        int firstRowStart = rows[0] * game.Columns;
        int firstColumn = columns[0];
        double a00 = a.At(firstRowStart + firstColumn);
        for (int i = 0; i < size; i++)
        {
            order.At(i) = rows.At(i + 1);
            int rowStart = rows.At(i + 1) * game.Columns;
            y.At(i) = a00 - a.At(rowStart + firstColumn);
            x.At(i) = a00 - a.At(firstRowStart + columns.At(i + 1));
            for (int j = 0; j < size; j++)
            {
                int column = columns.At(j + 1);
                d.At((i * size) + j) = a.At(rowStart + column) - a.At(firstRowStart + column) + y.At(i);
            }
        }
    }

    /// <summary>
    /// LU with partial pivoting. The row operations are done on <paramref name="y"/> too, which leaves L⁻¹y.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private void Factor(int size, Span<double> y)
    {
        double[] d = factors;
        for (int column = 0; column < size; column++)
        {
            if (grace is not null && !grace.Allows((long)size * size))
            {
                return;
            }

            int pivot = column;
            for (int i = column + 1; i < size; i++)
            {
                bool isLarger = Math.Abs(d.At((i * size) + column)) > Math.Abs(d.At((pivot * size) + column));
                pivot = isLarger ? i : pivot;
            }

            int top = column * size;
            Swap(ref order.At(column), ref order.At(pivot));
            Swap(ref y.At(column), ref y.At(pivot));
            for (int j = 0; j < size; j++)
            {
                Swap(ref d.At(top + j), ref d.At((pivot * size) + j));
            }

            double inverse = 1 / d.At(top + column);
            d.At(top + column) = inverse;
            for (int i = column + 1; i < size; i++)
            {
                double factor = d.At((i * size) + column) * inverse;
                d.At((i * size) + column) = factor;
                y.At(i) -= factor * y.At(column);
                for (int j = column + 1; j < size; j++)
                {
                    d.At((i * size) + j) -= factor * d.At(top + j);
                }
            }
        }
    }
}
