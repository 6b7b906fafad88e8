using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// Notay's coarsening: pairs each row with its most negative neighbour, and then pairs the pairs. Unlike Reference's,
/// it takes the rows in their own order, which needs no queue, and it never forms P.
/// </summary>
internal sealed class PairwiseAggregation(CancellationToken cancellation = default)
{
    /// <summary>The aggregate of a row that the smoother alone solves.</summary>
    public const int LeftOut = -1;

    /// <summary>Fills up the list of an aggregate's rows.</summary>
    public const int NoMember = -1;

    /// <summary>The most rows in an aggregate.</summary>
    public const int Size = 4;

    private const int Unpaired = -2;

    /// <summary>Notay's β: a partner's entry must be at least this share of the row's most negative.</summary>
    private const double Strong = 0.25;

    /// <summary>A row whose diagonal is over this many times the rest is left out, as in Notay.</summary>
    private const double Dominant = 5;

    /// <summary>
    /// Only a link this much stronger displaces an earlier one, so that near ties give regular aggregates.
    /// </summary>
    private const double ClearlyStronger = 1.01;

    /// <summary>The matrix between the two pairings.</summary>
    private readonly CsrMatrix onPairs = new();

    // Two entries for each pair of rows, and two for each pair of pairs.
    private int[] rowsOfPair = [];
    private int[] pairsOfAggregate = [];

    private int[] aggregateOfPair = [];

    /// <summary>
    /// For each column of the row being summed, its place in the result. An earlier row's is before this row's.
    /// </summary>
    private int[] placeOfColumn = [];

    /// <param name="a">The matrix, with sorted rows.</param>
    /// <param name="aggregate">Receives each row's aggregate.</param>
    /// <param name="members">Receives <see cref="Size"/> rows for each aggregate.</param>
    /// <param name="coarse">Receives PᵀAP for the piecewise-constant P, with sorted rows.</param>
    [MethodImpl(Kernel.Hot)]
    public void Coarsen(CsrMatrix a, int[] aggregate, ref int[] members, CsrMatrix coarse)
    {
        int[] pairOfRow = aggregate;
        LeaveOutDominantRows(a, pairOfRow);
        int pairs = Pair(a, pairOfRow, ref rowsOfPair);
        SumOverPairs(a, pairOfRow, rowsOfPair, pairs, onPairs);

        Kernel.Fit(ref aggregateOfPair, pairs);
        Array.Fill(aggregateOfPair, Unpaired, 0, pairs);
        int aggregates = Pair(onPairs, aggregateOfPair, ref pairsOfAggregate);
        SumOverPairs(onPairs, aggregateOfPair, pairsOfAggregate, aggregates, coarse);

        for (int i = 0; i < a.Rows; i++)
        {
            aggregate[i] = pairOfRow[i] == LeftOut ? LeftOut : aggregateOfPair[pairOfRow[i]];
        }

        Kernel.Fit(ref members, Size * aggregates);
        for (int half = 0; half < 2 * aggregates; half++)
        {
            int pair = pairsOfAggregate[half];
            members[2 * half] = pair == NoMember ? NoMember : rowsOfPair[2 * pair];
            members[(2 * half) + 1] = pair == NoMember ? NoMember : rowsOfPair[(2 * pair) + 1];
        }

        for (int row = 0; row < aggregates; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            coarse.SortRow(row);
        }
    }

    /// <summary>Marks each row as left out or unpaired.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void LeaveOutDominantRows(CsrMatrix a, int[] pairOf)
    {
        int[] start = a.Start;
        double[] values = a.Values;
        for (int i = 0; i < a.Rows; i++)
        {
            // In an M-matrix the diagonal is the one positive entry.
            double diagonal = 0;
            double total = 0;
            for (int t = start[i]; t < start[i + 1]; t++)
            {
                diagonal = double.MaxNative(diagonal, values.At(t));
                total += Math.Abs(values.At(t));
            }

            pairOf[i] = diagonal > Dominant * (total - diagonal) ? LeftOut : Unpaired;
        }
    }

    /// <summary>The unpaired neighbour with the most negative entry, if that is strong; otherwise no member.</summary>
    [MethodImpl(Kernel.Inline)]
    private static int Partner(CsrMatrix a, int row, int[] pairOf)
    {
        int[] columns = a.Columns;
        double[] values = a.Values;
        int partner = NoMember;
        double best = 0;
        double strongest = 0;
        int end = a.Start[row + 1];
        for (int t = a.Start[row]; t < end; t++)
        {
            strongest = double.MinNative(strongest, values.At(t));
            if (values.At(t) < ClearlyStronger * best && pairOf.At(columns.At(t)) == Unpaired)
            {
                partner = columns.At(t);
                best = values.At(t);
            }
        }

        return best < Strong * strongest ? partner : NoMember;
    }

    /// <summary>Gives each unpaired row a pair, and lists each pair's two members.</summary>
    /// <returns>The number of pairs.</returns>
    [MethodImpl(Kernel.Hot)]
    private int Pair(CsrMatrix a, int[] pairOf, ref int[] members)
    {
        Kernel.Fit(ref members, 2 * a.Rows);
        int pairs = 0;
        for (int i = 0; i < a.Rows; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (pairOf[i] != Unpaired)
            {
                continue;
            }

            pairOf[i] = pairs;
            int partner = Partner(a, i, pairOf);
            if (partner != NoMember)
            {
                pairOf[partner] = pairs;
            }

            members[2 * pairs] = i;
            members[(2 * pairs) + 1] = partner;
            pairs++;
        }

        return pairs;
    }

    /// <summary>
    /// Equals PᵀAP for one pairing: each entry is the sum of a block of up to 2 × 2. The rows are not sorted.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void SumOverPairs(CsrMatrix a, int[] pairOf, int[] members, int pairs, CsrMatrix result)
    {
        const int BeforeEveryRow = -1;
        result.FitRows(pairs);
        result.FitEntries(a.EntryCount);
        Kernel.Fit(ref placeOfColumn, pairs);
        Array.Fill(placeOfColumn, BeforeEveryRow, 0, pairs);
        int[] places = placeOfColumn;
        int[] start = a.Start;
        int[] columns = a.Columns;
        double[] values = a.Values;
        int[] sumColumns = result.Columns;
        double[] sums = result.Values;
        int next = 0;
        for (int pair = 0; pair < pairs; pair++)
        {
            cancellation.ThrowIfCancellationRequested();
            int first = next;
            foreach (int row in members.AsSpan(2 * pair, 2))
            {
                if (row == NoMember)
                {
                    break;
                }

                int end = start[row + 1];
                for (int t = start[row]; t < end; t++)
                {
                    int column = pairOf.At(columns.At(t));
                    if (column == LeftOut)
                    {
                        continue;
                    }

                    if (places.At(column) < first)
                    {
                        places.At(column) = next;
                        sumColumns.At(next) = column;
                        sums.At(next) = 0;
                        next++;
                    }

                    sums.At(places.At(column)) += values.At(t);
                }
            }

            result.Start[pair + 1] = next;
        }
    }
}
