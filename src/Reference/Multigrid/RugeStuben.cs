namespace StochasticGames.Reference.Multigrid;

/// <summary>
/// The splitting of one level's points into C and F, and the interpolation P, from Ruge and Stüben's "Algebraic
/// multigrid" (1987), which is [41] in Akian and Detournay. Point i <i>depends</i> on j if −aᵢⱼ ≥ θ max over k ≠ i of
/// −aᵢₖ.
/// </summary>
internal sealed class RugeStuben
{
    /// <summary>The usual θ.</summary>
    private const double Theta = 0.25;

    private readonly Matrix a;

    /// <summary>
    /// A row that depends on nothing is solved by relaxation. To its neighbours it is like a boundary value.
    /// </summary>
    private readonly bool[] isIsolated;

    /// <summary>Sᵢ: the points on which each depends, other than isolated ones.</summary>
    private readonly List<int>[] strong;

    public RugeStuben(Matrix a)
    {
        this.a = a;
        strong = [.. a.Indices.Select(StrongConnections)];
        isIsolated = Array.ConvertAll(strong, points => points.Count == 0);
        foreach (int i in a.Indices)
        {
            strong[i].RemoveAll(j => isIsolated[j]);
        }

        IsCoarse = new bool[a.Size];
        FirstPass();
        SecondPass();
        CoarseCount = IsCoarse.Count(isCoarse => isCoarse);
    }

    /// <summary>Whether each point is in C.</summary>
    public bool[] IsCoarse { get; }

    public int CoarseCount { get; }

    /// <summary>
    /// P: a point of C keeps its value, and one of F takes a weighted sum of those on which it depends.
    /// </summary>
    public Matrix Interpolation()
    {
        Dictionary<int, int> columnOf = [];
        foreach (int i in a.Indices.Where(i => IsCoarse[i]))
        {
            columnOf[i] = columnOf.Count;
        }

        List<(int Column, double Value)>[] rows = Matrix.EmptyRows(a.Size);
        foreach (int i in a.Indices)
        {
            Dictionary<int, double> weights = IsCoarse[i] ? new() { [i] = 1 } : Weights(i);
            foreach ((int j, double weight) in weights)
            {
                rows[i].Add((columnOf[j], weight));
            }
        }

        return new Matrix(CoarseCount, rows, a.Cancellation);
    }

    private List<int> StrongConnections(int i)
    {
        double largest = 0;
        foreach ((_, double value) in a.OffDiagonal(i))
        {
            largest = Math.Max(largest, -value);
        }

        List<int> points = [];
        foreach ((int j, double value) in a.OffDiagonal(i))
        {
            if (largest > 0 && -value >= Theta * largest)
            {
                points.Add(j);
            }
        }

        return points;
    }

    /// <summary>
    /// Puts into C the point on which most others depend, counting those in F twice, and puts those others into F.
    /// </summary>
    private void FirstPass()
    {
        List<int>[] dependants = [.. a.Indices.Select(_ => new List<int>())];
        foreach (int i in a.Indices)
        {
            strong[i].ForEach(j => dependants[j].Add(i));
        }

        var undecided = new WeightedPoints(a.Indices.Select(i => dependants[i].Count));
        while (undecided.TakeHeaviest() is { } i)
        {
            a.Cancellation.ThrowIfCancellationRequested();
            IsCoarse[i] = true;
            foreach (int j in dependants[i])
            {
                bool becomesFine = undecided.Remove(j);
                if (becomesFine)
                {
                    strong[j].ForEach(k => undecided.Reweigh(k, +1));
                }
            }

            strong[i].ForEach(k => undecided.Reweigh(k, -1));
        }
    }

    /// <summary>
    /// If a point of F depends on another, they must share a point of C. If one neighbour shares none, it goes into C.
    /// If two do not, the point itself does.
    /// </summary>
    private void SecondPass()
    {
        foreach (int i in a.Indices)
        {
            if (IsCoarse[i])
            {
                continue;
            }

            List<int> coarse = strong[i].FindAll(j => IsCoarse[j]);
            List<int> unserved = [];
            foreach (int j in strong[i])
            {
                if (!IsCoarse[j] && !strong[j].Intersect(coarse).Any())
                {
                    unserved.Add(j);
                    coarse.Add(j);
                }
            }

            if (unserved.Count > 0)
            {
                IsCoarse[unserved.Count == 1 ? unserved[0] : i] = true;
            }
        }
    }

    /// <summary>
    /// Solves row i of Ae = 0 for eᵢ. A strong neighbour in F is replaced by a mean of i's neighbours in C, weighted by
    /// its own row. A weak neighbour is replaced by eᵢ itself.
    /// </summary>
    private Dictionary<int, double> Weights(int i)
    {
        Dictionary<int, double> coefficients = strong[i].Where(j => IsCoarse[j]).ToDictionary(j => j, _ => 0.0);
        double diagonal = 0;
        foreach ((int j, double aij) in a.Rows[i])
        {
            if (coefficients.ContainsKey(j))
            {
                coefficients[j] += aij;
                continue;
            }

            bool isSpread = strong[i].Contains(j) && TrySpread(j, aij, coefficients);
            if (!isSpread && !isIsolated[j])
            {
                diagonal += aij;
            }
        }

        // Weak neighbours that outweigh the diagonal are dropped.
        double divisor = diagonal > 0 ? diagonal : a.Diagonal[i];
        return coefficients.ToDictionary(entry => entry.Key, entry => -entry.Value / divisor);
    }

    /// <returns>False if row j has no negative entry at any of the coarse points.</returns>
    private bool TrySpread(int j, double aij, Dictionary<int, double> coefficients)
    {
        (int Column, double Value)[] shares = Array.FindAll(a.Rows[j], entry =>
            entry.Value < 0 && coefficients.ContainsKey(entry.Column)
        );
        double total = shares.Sum(share => share.Value);
        foreach ((int k, double ajk) in shares)
        {
            coefficients[k] += aij * ajk / total;
        }

        return shares.Length > 0;
    }
}
