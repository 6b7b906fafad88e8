namespace StochasticGames.Reference.Multigrid;

/// <summary>
/// Notay's coarsening: pairs each row with its most negative neighbour, and then pairs the pairs. Row i <i>depends</i>
/// on j if aᵢⱼ is negative, and large beside the row's other entries.
/// </summary>
internal sealed class PairwiseAggregation
{
    /// <summary>Notay's β: a row depends on an entry below minus this share of its largest.</summary>
    private const double Strong = 0.25;

    /// <summary>
    /// A row whose diagonal is over this many times the rest is solved by the smoother alone, as in Notay.
    /// </summary>
    private const double Dominant = 5;

    private readonly Matrix a;

    /// <summary>The points on which each row depends.</summary>
    private readonly List<int>[] strong;

    /// <summary>For each point, how many unpaired rows depend on it.</summary>
    private readonly int[] dependants;

    /// <summary>The row with the fewest dependants comes first.</summary>
    private readonly SortedSet<(int Dependants, int Row)> unpaired = [];

    private PairwiseAggregation(Matrix a, bool leavesOutDominantRows)
    {
        this.a = a;
        strong = [.. a.Indices.Select(StrongNeighbours)];
        dependants = new int[a.Size];
        int[] rows = [.. a.Indices.Where(i => !leavesOutDominantRows || !IsDominant(i))];
        foreach (int j in rows.SelectMany(i => strong[i]))
        {
            dependants[j]++;
        }

        foreach (int i in rows.Until(a.Cancellation))
        {
            unpaired.Add(Key(i));
        }
    }

    /// <summary>The piecewise-constant P, with a column for each aggregate of up to four rows.</summary>
    public static Matrix Prolongation(Matrix a)
    {
        Matrix toPairs = new PairwiseAggregation(a, leavesOutDominantRows: true).Pairs();
        Matrix onPairs = toPairs.Transposed().Times(a.Times(toPairs));
        Matrix toFours = new PairwiseAggregation(onPairs, leavesOutDominantRows: false).Pairs();
        return toPairs.Times(toFours);
    }

    /// <summary>The matrix with a 1 in row i, in the column of its pair.</summary>
    private Matrix Pairs()
    {
        List<(int Column, double Value)>[] rows = Matrix.EmptyRows(a.Size);
        int pairs = 0;
        while (unpaired.Count > 0)
        {
            a.Cancellation.ThrowIfCancellationRequested();
            int i = unpaired.Min.Row;
            int[] members = Partner(i) is { } j ? [i, j] : [i];
            foreach (int member in members)
            {
                unpaired.Remove(Key(member));
                rows[member].Add((pairs, 1));
            }

            foreach (int neighbour in members.SelectMany(member => strong[member]))
            {
                LoseDependant(neighbour);
            }

            pairs++;
        }

        return new Matrix(pairs, rows, a.Cancellation);
    }

    /// <summary>The unpaired neighbour with the most negative entry, if the row depends on it.</summary>
    private int? Partner(int i)
    {
        int? best = null;
        double least = double.PositiveInfinity;
        foreach ((int j, double value) in a.OffDiagonal(i))
        {
            if (value < least && unpaired.Contains(Key(j)))
            {
                best = j;
                least = value;
            }
        }

        return best is not null && strong[i].Contains(best.Value) ? best : null;
    }

    private void LoseDependant(int j)
    {
        if (unpaired.Remove(Key(j)))
        {
            dependants[j]--;
            unpaired.Add(Key(j));
        }
    }

    private (int Dependants, int Row) Key(int i) => (dependants[i], i);

    private List<int> StrongNeighbours(int i)
    {
        double largest = Vectors.Norm(a.OffDiagonal(i).Select(entry => entry.Value));
        return [.. a.OffDiagonal(i).Where(entry => entry.Value < -Strong * largest).Select(entry => entry.Column)];
    }

    private bool IsDominant(int i)
    {
        double rest = a.OffDiagonal(i).Sum(entry => Math.Abs(entry.Value));
        return a.Diagonal[i] > Dominant * rest;
    }
}
