using System.Runtime.CompilerServices;
using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The matrix I − βP of a <see cref="PolicyChain"/>, renumbered so that a state comes after the successor that takes
/// most of its mass. An incomplete factorization is then nearly exact on paths and cycles, however the user numbered
/// them.
/// </summary>
internal sealed class ChainSystem(int n, Workers workers)
{
    // The operations for an entry. They only decide how the rows are cut into chunks.
    private const long WorkToMerge = 4;
    private const long WorkToFill = 8;

    private const int Unplaced = -1;

    /// <summary>The row of each state.</summary>
    private readonly int[] rowOf = new int[n];

    /// <summary>
    /// The successor that takes more than half of the mass that leaves each state; the state itself if none does.
    /// </summary>
    private readonly int[] mainSuccessor = new int[n];

    /// <summary>The number of each state's distinct successors, apart from itself.</summary>
    private readonly int[] offDiagonals = new int[n];

    /// <summary>Each thread's scratch for <see cref="MergeRepeats"/>.</summary>
    private readonly int[]?[] scratch = new int[workers.Count][];

    /// <summary>The state in each row.</summary>
    public int[] Order { get; } = new int[n];

    public CsrMatrix Matrix { get; } = new();

    /// <summary>Merges the chain's repeated columns in place, which leaves its operator as it was.</summary>
    public void Load(PolicyChain chain)
    {
        workers.For(n, WorkToMerge * chain.Start[n], (worker, start, end) => MergeRows(chain, worker, start, end));
        Renumber();
        Matrix.FitRows(n);
        for (int row = 0; row < n; row++)
        {
            Matrix.Start[row + 1] = Matrix.Start[row] + offDiagonals[Order[row]] + 1;
        }

        Matrix.FitEntries(Matrix.EntryCount);
        workers.For(n, WorkToFill * Matrix.Start[n], (_, start, end) => FillRows(chain, start, end));
    }

    /// <summary>Moves a row's distinct columns to its front, and zeroes the weights behind them.</summary>
    /// <param name="chain">The chain.</param>
    /// <param name="state">The row's state.</param>
    /// <param name="entryOf">
    /// Where each column was last put. It is never cleared, so an entry counts only if it lies in this row and holds
    /// that column.
    /// </param>
    /// <returns>The end of the distinct columns.</returns>
    [MethodImpl(Kernel.Inline)]
    private static int MergeRepeats(PolicyChain chain, int state, int[] entryOf)
    {
        int[] columns = chain.Columns;
        double[] weights = chain.Weights;
        int first = chain.Start[state];
        int rowEnd = chain.Start[state + 1];
        int distinctEnd = first;
        for (int t = first; t < rowEnd; t++)
        {
            int column = columns.At(t);
            double weight = weights.At(t);
            weights.At(t) = 0;
            int entry = entryOf.At(column);
            if (entry < first || entry >= distinctEnd || columns.At(entry) != column)
            {
                entry = distinctEnd;
                entryOf.At(column) = entry;
                columns.At(entry) = column;
                distinctEnd++;
            }

            weights.At(entry) += weight;
        }

        return distinctEnd;
    }

    [MethodImpl(Kernel.Hot)]
    private void MergeRows(PolicyChain chain, int worker, int start, int end)
    {
        scratch[worker] ??= new int[n];
        int[] entryOf = scratch[worker]!;
        for (int state = start; state < end; state++)
        {
            int distinctEnd = MergeRepeats(chain, state, entryOf);
            NoteSuccessors(chain, state, distinctEnd);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void NoteSuccessors(PolicyChain chain, int state, int distinctEnd)
    {
        int[] columns = chain.Columns;
        double[] weights = chain.Weights;
        int heaviest = state;
        double most = 0;
        double total = 0;
        int others = 0;
        for (int t = chain.Start[state]; t < distinctEnd; t++)
        {
            if (columns.At(t) == state)
            {
                continue;
            }

            if (weights.At(t) > most)
            {
                heaviest = columns.At(t);
                most = weights.At(t);
            }

            total += weights.At(t);
            others++;
        }

        mainSuccessor[state] = most > total / 2 ? heaviest : state;
        offDiagonals[state] = others;
    }

    /// <summary>
    /// Follows the main successors from each state until it meets one that is placed, and places that path backwards.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void Renumber()
    {
        Array.Fill(rowOf, Unplaced);
        int placed = 0;
        for (int root = 0; root < n; root++)
        {
            int pathStart = placed;
            for (int state = root; rowOf[state] == Unplaced; state = mainSuccessor[state])
            {
                rowOf[state] = placed;
                Order[placed] = state;
                placed++;
            }

            Order.AsSpan(pathStart..placed).Reverse();
        }

        // The reversals have moved the states.
        for (int row = 0; row < n; row++)
        {
            rowOf[Order[row]] = row;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void FillRows(PolicyChain chain, int start, int end)
    {
        int[] columns = Matrix.Columns;
        double[] values = Matrix.Values;
        for (int row = start; row < end; row++)
        {
            int state = Order[row];
            int diagonal = Matrix.Start[row];
            columns[diagonal] = row;
            values[diagonal] = 1;

            // The row is full once the distinct columns are in. What follows them in the chain has no weight.
            int entry = diagonal + 1;
            for (int t = chain.Start[state]; t < chain.Start[state + 1]; t++)
            {
                int successor = chain.Columns.At(t);
                if (successor == state)
                {
                    values[diagonal] -= chain.Weights.At(t);
                }
                else if (entry < Matrix.Start[row + 1])
                {
                    columns.At(entry) = rowOf.At(successor);
                    values.At(entry) = -chain.Weights.At(t);
                    entry++;
                }
            }

            Matrix.SortRow(row);
        }
    }
}
