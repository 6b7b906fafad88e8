using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Finite;

/// <summary>A payoff matrix A, row by row, with the places where MAX's strategy x and MIN's strategy y go.</summary>
/// <remarks>
/// A basis is a square submatrix that determines the strategies. Its rows and columns are flagged
/// <see cref="InBasis"/>, and the others 0. None is flagged before the first solve.
/// </remarks>
internal readonly ref struct MatrixGame(
    ReadOnlySpan<double> payoff,
    Span<double> x,
    Span<double> y,
    Span<byte> rowBasis,
    Span<byte> columnBasis
)
{
    /// <summary>A number and not a bool, so that flags can be counted without a branch.</summary>
    public const byte InBasis = 1;

    public readonly ReadOnlySpan<double> Payoff = payoff;
    public readonly Span<double> X = x;
    public readonly Span<double> Y = y;
    public readonly Span<byte> RowBasis = rowBasis;
    public readonly Span<byte> ColumnBasis = columnBasis;

    public int Rows => X.Length;

    public int Columns => Y.Length;

    [MethodImpl(Kernel.Inline)]
    public void ClearBasis()
    {
        RowBasis.Clear();
        ColumnBasis.Clear();
    }

    /// <summary>Puts a row into the basis, with its weight in x.</summary>
    [MethodImpl(Kernel.Inline)]
    public void PlayRow(int row, double weight)
    {
        RowBasis[row] = InBasis;
        X[row] = weight;
    }

    /// <summary>Puts a column into the basis, with its weight in y.</summary>
    [MethodImpl(Kernel.Inline)]
    public void PlayColumn(int column, double weight)
    {
        ColumnBasis[column] = InBasis;
        Y[column] = weight;
    }

    /// <summary>Makes both strategies pure, and their one entry the basis.</summary>
    [MethodImpl(Kernel.Inline)]
    public void PlayOnly(int row, int column)
    {
        ClearBasis();
        X.Clear();
        Y.Clear();
        PlayRow(row, weight: 1);
        PlayColumn(column, weight: 1);
    }

    /// <summary>Equals max over i of min over j of aᵢⱼ, with the first row that attains it.</summary>
    [MethodImpl(Kernel.Inline)]
    public (int Row, double Value) Maximin()
    {
        int row = 0;
        double best = double.NegativeInfinity;
        for (int i = 0; i < Rows; i++)
        {
            double least = RowExtent(i).Least;
            row = least > best ? i : row;
            best = double.MaxNative(best, least);
        }

        return (row, best);
    }

    /// <summary>Equals min over j of max over i of aᵢⱼ, with the first column that attains it.</summary>
    [MethodImpl(Kernel.Inline)]
    public (int Column, double Value) Minimax()
    {
        int column = 0;
        double best = double.PositiveInfinity;
        for (int j = 0; j < Columns; j++)
        {
            double greatest = ColumnExtent(j).Greatest;
            column = greatest < best ? j : column;
            best = double.MinNative(best, greatest);
        }

        return (column, best);
    }

    [MethodImpl(Kernel.Inline)]
    public Extent RowExtent(int row) => ExtentOf(first: row * Columns, stride: 1, count: Columns);

    [MethodImpl(Kernel.Inline)]
    public Extent ColumnExtent(int column) => ExtentOf(first: column, stride: Columns, count: Rows);

    [MethodImpl(Kernel.Inline)]
    private Extent ExtentOf(int first, int stride, int count)
    {
        Extent extent = Extent.Empty;
        for (int k = 0; k < count; k++)
        {
            extent = extent.With(Payoff.At(first + (k * stride)));
        }

        return extent;
    }
}
