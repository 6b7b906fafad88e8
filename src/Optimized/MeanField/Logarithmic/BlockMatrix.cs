using System.Runtime.CompilerServices;
using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.MeanField;

/// <summary>How the two equations of one entry depend on the u and the ℓ of another.</summary>
internal record struct Block(double HjbByU, double HjbByL, double BalanceByU, double BalanceByL)
{
    public static Block Identity => new(1, 0, 0, 1);

    public static Block operator +(Block a, Block b) =>
        new(a.HjbByU + b.HjbByU, a.HjbByL + b.HjbByL, a.BalanceByU + b.BalanceByU, a.BalanceByL + b.BalanceByL);

    public static Block operator *(Block a, Block b) =>
        new(
            (a.HjbByU * b.HjbByU) + (a.HjbByL * b.BalanceByU),
            (a.HjbByU * b.HjbByL) + (a.HjbByL * b.BalanceByL),
            (a.BalanceByU * b.HjbByU) + (a.BalanceByL * b.BalanceByU),
            (a.BalanceByU * b.HjbByL) + (a.BalanceByL * b.BalanceByL)
        );

    public readonly Block WithRowsTimes(double hjb, double balance) =>
        new(hjb * HjbByU, hjb * HjbByL, balance * BalanceByU, balance * BalanceByL);

    public readonly Block Inverse()
    {
        double factor = 1 / ((HjbByU * BalanceByL) - (HjbByL * BalanceByU));
        return new Block(BalanceByL, -HjbByL, -BalanceByU, HjbByU).WithRowsTimes(factor, factor);
    }
}

/// <summary>
/// A sparse matrix of <see cref="Block"/>s, on vectors in the order of <see cref="LogState"/>. It is filled one row
/// after the other, and its arrays are reused.
/// </summary>
internal sealed class BlockMatrix(int rows)
{
    private int[] columns = new int[rows];
    private Block[] blocks = new Block[rows];
    private int count;
    private int row;

    public int Rows => rows;

    /// <summary>Where each row's blocks begin, and one more. They are sorted by column.</summary>
    public int[] Start { get; } = new int[rows + 1];

    public int[] Columns => columns;

    public Block[] Blocks => blocks;

    public void Clear()
    {
        count = 0;
        row = 0;
    }

    /// <summary>A block of the row that is being filled. It is 0 at first.</summary>
    [MethodImpl(Kernel.Hot)]
    public ref Block InColumn(int column)
    {
        int place = count;
        while (place > Start[row] && columns[place - 1] >= column)
        {
            place--;
        }

        if (place < count && columns[place] == column)
        {
            return ref blocks[place];
        }

        if (count == columns.Length)
        {
            Array.Resize(ref columns, count + (count / 2) + 1);
            Array.Resize(ref blocks, columns.Length);
        }

        for (int later = count; later > place; later--)
        {
            columns[later] = columns[later - 1];
            blocks[later] = blocks[later - 1];
        }

        count++;
        columns[place] = column;
        blocks[place] = default;
        return ref blocks[place];
    }

    public void EndRow() => Start[++row] = count;

    /// <summary>The place of a block in <see cref="Blocks"/>, or a negative number if there is none.</summary>
    public int PlaceOf(int i, int j) => Array.BinarySearch(columns, Start[i], Start[i + 1] - Start[i], j);

    /// <summary>Some blocks of one row, times x.</summary>
    [MethodImpl(Kernel.Inline)]
    public (double Hjb, double Balance) Times(int firstPlace, int endPlace, double[] x)
    {
        double hjb = 0;
        double balance = 0;
        for (int place = firstPlace; place < endPlace; place++)
        {
            ref Block block = ref blocks.At(place);
            double u = x.At(2 * columns.At(place));
            double l = x.At((2 * columns.At(place)) + 1);
            hjb += (block.HjbByU * u) + (block.HjbByL * l);
            balance += (block.BalanceByU * u) + (block.BalanceByL * l);
        }

        return (hjb, balance);
    }

    public void Multiply(double[] x, double[] product, Workers workers) =>
        workers.For(rows, Thresholds.StencilWork * rows, (_, first, end) => MultiplyRows(x, product, first, end));

    /// <summary>The same matrix number by number.</summary>
    public CsrMatrix ToCsr()
    {
        var a = new CsrMatrix();
        a.FitRows(2 * rows);
        a.FitEntries(4 * count);
        int filled = 0;
        for (int line = 0; line < 2 * rows; line++)
        {
            bool isHjb = line % 2 == 0;
            for (int place = Start[line / 2]; place < Start[(line / 2) + 1]; place++)
            {
                Block block = blocks[place];
                Append(2 * columns[place], isHjb ? block.HjbByU : block.BalanceByU);
                Append((2 * columns[place]) + 1, isHjb ? block.HjbByL : block.BalanceByL);
            }

            a.Start[line + 1] = filled;
        }

        return a;

        void Append(int column, double value)
        {
            a.Columns[filled] = column;
            a.Values[filled] = value;
            filled++;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void MultiplyRows(double[] x, double[] product, int first, int end)
    {
        for (int i = first; i < end; i++)
        {
            (double hjb, double balance) = Times(Start[i], Start[i + 1], x);
            product[2 * i] = hjb;
            product[(2 * i) + 1] = balance;
        }
    }
}
