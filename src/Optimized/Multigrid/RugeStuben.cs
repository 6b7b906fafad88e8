using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// Equals Reference's <c>RugeStuben</c>: strong connections, the C/F splitting, and the interpolation. Sets of points
/// are marks in flat arrays, and the interpolation's rows are built in parallel.
/// </summary>
internal sealed class RugeStuben
{
    /// <summary>The usual θ.</summary>
    private const double Theta = 0.25;

    /// <summary>In the units of <see cref="Workers"/>, for each entry of the matrix.</summary>
    private const long WorkToInterpolate = 8;

    /// <summary>The coarse number of a fine point, and the stand-in for no point.</summary>
    private const int None = -1;

    // A neighbour's role in the row that is being interpolated. A strong coarse one has its place in that row, plus 1.
    private const int Weak = 0;
    private const int StrongFine = -1;

    private readonly CsrMatrix a;
    private readonly CancellationToken cancellation;

    // The points on which each depends, in compressed rows.
    private readonly int[] start;
    private readonly int[] strong;

    /// <summary>
    /// A row that depends on nothing is solved by smoothing. To its neighbours it is like a boundary value.
    /// </summary>
    private readonly bool[] isIsolated;

    private readonly int[] coarseNumber;

    public RugeStuben(CsrMatrix a, Workers workers)
    {
        this.a = a;
        cancellation = workers.Cancellation;
        start = new int[a.Rows + 1];
        strong = GC.AllocateUninitializedArray<int>(a.EntryCount);
        isIsolated = new bool[a.Rows];
        FindStrongConnections(skipsIsolated: false);
        if (isIsolated.Contains(true))
        {
            FindStrongConnections(skipsIsolated: true);
        }

        IsCoarse = new bool[a.Rows];
        FirstPass();
        SecondPass();
        coarseNumber = GC.AllocateUninitializedArray<int>(a.Rows);
        for (int i = 0; i < a.Rows; i++)
        {
            coarseNumber[i] = IsCoarse[i] ? CoarseCount++ : None;
        }

        // On a grid, about every second point is coarse, and a fine one interpolates from its four neighbours.
        int expectedEntries = a.EntryCount * 3 / 5;
        int[]?[] roles = new int[workers.Count][];
        Interpolation = CsrMatrix.Assemble(
            a.Rows,
            WorkToInterpolate * a.EntryCount,
            expectedEntries,
            workers,
            (worker, first, end, rows) => Interpolate(roles[worker] ??= new int[a.Rows], first, end, rows)
        );
    }

    public bool[] IsCoarse { get; }

    public int CoarseCount { get; }

    public CsrMatrix Interpolation { get; }

    [MethodImpl(Kernel.Inline)]
    private ReadOnlySpan<int> Strong(int i) => strong.AsSpan(start.At(i), start.At(i + 1) - start.At(i));

    [MethodImpl(Kernel.Hot)]
    private void FindStrongConnections(bool skipsIsolated)
    {
        int[] rowStart = a.Start;
        int[] columns = a.Columns;
        double[] values = a.Values;
        int next = 0;
        for (int i = 0; i < a.Rows; i++)
        {
            cancellation.ThrowIfCancellationRequested();

            // The diagonal is positive, so it is never the least entry or a strong one.
            double least = 0;
            for (int t = rowStart.At(i); t < rowStart.At(i + 1); t++)
            {
                least = double.MinNative(least, values.At(t));
            }

            isIsolated[i] = least == 0;
            for (int t = rowStart.At(i); least < 0 && t < rowStart.At(i + 1); t++)
            {
                // Every column is written, and only a strong one is kept, which needs no branch.
                int j = columns.At(t);
                strong.At(next) = j;
                next += Kernel.Indicator(values.At(t) <= Theta * least && !(skipsIsolated && isIsolated.At(j)));
            }

            start[i + 1] = next;
        }
    }

    /// <summary>
    /// Makes coarse the point on which most others depend, counting fine ones twice, and makes those fine.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void FirstPass()
    {
        CsrMatrix dependants = SparseProducts.TransposePattern(a.Rows, start, strong, cancellation);
        var undecided = new BucketQueue(a.Rows, dependants.Start);
        while (undecided.TryTakeBest(out int i))
        {
            cancellation.ThrowIfCancellationRequested();
            IsCoarse[i] = true;
            foreach (int j in dependants.Columns.AsSpan(dependants.Start[i]..dependants.Start[i + 1]))
            {
                if (undecided.Remove(j))
                {
                    foreach (int k in Strong(j))
                    {
                        undecided.Reweigh(k, +1);
                    }
                }
            }

            foreach (int k in Strong(i))
            {
                undecided.Reweigh(k, -1);
            }
        }
    }

    /// <summary>
    /// A fine point's strong fine neighbours must depend on one of its coarse ones. If one does not, it becomes coarse.
    /// If two do not, the point itself does.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void SecondPass()
    {
        // The fine point that each point was last found to be a coarse neighbour of.
        int[] serves = GC.AllocateUninitializedArray<int>(a.Rows);
        Array.Fill(serves, None);
        bool[] isCoarse = IsCoarse;
        for (int i = 0; i < a.Rows; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (isCoarse[i])
            {
                continue;
            }

            foreach (int j in Strong(i))
            {
                serves.At(j) = isCoarse.At(j) ? i : None;
            }

            int promoted = None;
            foreach (int j in Strong(i))
            {
                bool isServed = isCoarse.At(j);
                for (int t = start.At(j); !isServed && t < start.At(j + 1); t++)
                {
                    isServed = serves.At(strong.At(t)) == i;
                }

                if (!isServed)
                {
                    promoted = promoted == None ? j : i;
                    serves.At(j) = i;
                }
            }

            if (promoted != None)
            {
                isCoarse[promoted] = true;
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Interpolate(int[] role, int first, int end, RowBuffer rows)
    {
        int[] points = [];
        for (int i = first; i < end; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (coarseNumber[i] != None)
            {
                rows.AddRow([coarseNumber[i]])[0] = 1;
                continue;
            }

            Kernel.Fit(ref points, Strong(i).Length);
            int count = 0;
            foreach (int j in Strong(i))
            {
                role.At(j) = StrongFine;
                if (coarseNumber.At(j) != None)
                {
                    points.At(count) = coarseNumber.At(j);
                    count++;
                    role.At(j) = count;
                }
            }

            FindWeights(i, role, rows.AddRow(points.AsSpan(0, count)));
            foreach (int j in Strong(i))
            {
                role.At(j) = Weak;
            }
        }
    }

    /// <summary>
    /// Strong fine neighbours are spread over the coarse ones, and weak neighbours are added to the diagonal.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private void FindWeights(int i, int[] role, Span<double> weights)
    {
        int[] columns = a.Columns;
        double[] values = a.Values;
        weights.Clear();
        double lumped = 0;
        double diagonal = 0;
        int end = a.Start[i + 1];
        for (int t = a.Start[i]; t < end; t++)
        {
            int j = columns.At(t);
            double value = values.At(t);
            diagonal = j == i ? value : diagonal;
            if (role.At(j) > 0)
            {
                weights.At(role.At(j) - 1) += value;
            }
            else if (!isIsolated.At(j) && (role.At(j) == Weak || !TrySpread(j, value, role, weights)))
            {
                lumped += value;
            }
        }

        double scale = -1 / (lumped > 0 ? lumped : diagonal);
        foreach (ref double weight in weights)
        {
            weight *= scale;
        }
    }

    /// <returns>False if row j has no negative entry at any of the coarse neighbours.</returns>
    [MethodImpl(Kernel.Inline)]
    private bool TrySpread(int j, double value, int[] role, Span<double> weights)
    {
        int[] columns = a.Columns;
        double[] values = a.Values;
        int first = a.Start.At(j);
        int end = a.Start.At(j + 1);
        double total = 0;
        for (int t = first; t < end; t++)
        {
            total += role.At(columns.At(t)) > 0 ? double.MinNative(values.At(t), 0) : 0;
        }

        for (int t = first; total < 0 && t < end; t++)
        {
            int place = role.At(columns.At(t));
            if (place > 0)
            {
                weights.At(place - 1) += value / total * double.MinNative(values.At(t), 0);
            }
        }

        return total < 0;
    }
}
