using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// Multifrontal LU without pivoting. Each node of a <see cref="NestedDissection"/> gathers its rows and its children's
/// updates into a <see cref="DenseFront"/>, eliminates its own unknowns there, and hands the rest on.
/// </summary>
internal sealed class SparseLu
{
    private readonly CsrMatrix a;
    private readonly CsrMatrix transposed;
    private readonly Workers workers;
    private readonly CancellationToken cancellation;

    /// <summary>The rows in the order of their elimination.</summary>
    private readonly int[] order;

    /// <summary>Each row's place in that order.</summary>
    private readonly int[] place;

    /// <summary>Each place's index in the front that is being gathered.</summary>
    private readonly int[] local;

    private readonly List<Factors> factors = [];

    public SparseLu(CsrMatrix a, Workers workers, CancellationToken cancellation)
    {
        this.a = a;
        this.workers = workers;
        this.cancellation = cancellation;
        transposed = SparseProducts.Transpose(a, a.Rows, workers.Cancellation);
        var dissection = new NestedDissection(a, transposed, workers.Cancellation);
        order = dissection.Order;
        place = new int[a.Rows];
        local = new int[a.Rows];
        for (int k = 0; k < a.Rows; k++)
        {
            place[order[k]] = k;
        }

        Factor(dissection.Root);
    }

    /// <summary>x ← A⁻¹b. A singular matrix leaves numbers that are not finite.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Solve(double[] b, double[] x)
    {
        double[] y = Array.ConvertAll(order, row => b[row]);
        foreach (Factors part in factors)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            part.SolveLower(y);
        }

        double[] work = [];
        foreach (Factors part in Enumerable.Reverse(factors))
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            Kernel.Fit(ref work, part.Places.Length);
            part.SolveUpper(y, work);
        }

        for (int k = 0; k < y.Length; k++)
        {
            x[order[k]] = y[k];
        }
    }

    [MethodImpl(Kernel.Hot)]
    private DenseFront Factor(NestedDissection.Node node)
    {
        DenseFront[] children = Array.ConvertAll(node.Children, Factor);
        workers.Cancellation.ThrowIfCancellationRequested();
        int[] places = Places(node, children);
        int m = places.Length;
        if (Thresholds.LargestFront.IsExceededBy(m))
        {
            throw new InvalidInputException(
                $"sparse LU would need a dense block of {m} rows for this matrix; use multigrid"
            );
        }

        var front = new DenseFront(places, Pivots: node.End - node.First, new double[m * m]);
        for (int k = 0; k < m; k++)
        {
            local[places[k]] = k;
        }

        for (int k = node.First; k < node.End; k++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            Scatter(a, order[k], node.First, front.Entries.AsSpan(local[k] * m), stride: 1);
            Scatter(transposed, order[k], node.End, front.Entries.AsSpan(local[k]), stride: m);
        }

        foreach (DenseFront child in children)
        {
            AddUpdate(child, front);
        }

        front.Eliminate(workers, cancellation);
        if (front.Pivots > 0)
        {
            factors.Add(Factors.Of(front));
        }

        return front;
    }

    /// <summary>Copies a row's entries into the front, leaving out those that an earlier pivot has taken.</summary>
    private void Scatter(CsrMatrix source, int row, int firstPlace, Span<double> line, int stride)
    {
        for (int t = source.Start[row]; t < source.Start[row + 1]; t++)
        {
            int column = place[source.Columns[t]];
            if (column >= firstPlace)
            {
                line[local[column] * stride] += source.Values[t];
            }
        }
    }

    /// <summary>Adds a child's trailing block to the front.</summary>
    [MethodImpl(Kernel.Hot)]
    private void AddUpdate(DenseFront child, DenseFront front)
    {
        int[] to = Array.ConvertAll(child.Places[child.Pivots..], other => local[other]);
        double[] update = child.Entries;
        double[] entries = front.Entries;
        for (int i = 0; i < to.Length; i++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            int source = ((child.Pivots + i) * child.Places.Length) + child.Pivots;
            int target = to[i] * front.Places.Length;
            for (int j = 0; j < to.Length; j++)
            {
                entries.At(target + to[j]) += update.At(source + j);
            }
        }
    }

    /// <summary>
    /// A node's own places, and then the later ones that its rows, its columns or its children reach.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private int[] Places(NestedDissection.Node node, DenseFront[] children)
    {
        HashSet<int> later = [.. children.SelectMany(child => child.Places).Where(other => other >= node.End)];
        foreach (CsrMatrix m in (ReadOnlySpan<CsrMatrix>)[a, transposed])
        {
            foreach (int row in order.AsSpan(node.First..node.End))
            {
                for (int t = m.Start[row]; t < m.Start[row + 1]; t++)
                {
                    if (place[m.Columns[t]] >= node.End)
                    {
                        later.Add(place[m.Columns[t]]);
                    }
                }
            }
        }

        return [.. Enumerable.Range(node.First, node.End - node.First), .. later.Order()];
    }

    /// <summary>What is kept of a front: its pivot rows, and the multipliers of its other rows.</summary>
    private sealed record Factors(int[] Places, int Pivots, double[] Top, double[] Left)
    {
        public static Factors Of(DenseFront front)
        {
            int m = front.Places.Length;
            int pivots = front.Pivots;
            double[] left = GC.AllocateUninitializedArray<double>((m - pivots) * pivots);
            for (int i = pivots; i < m; i++)
            {
                Array.Copy(front.Entries, i * m, left, (i - pivots) * pivots, pivots);
            }

            return new Factors(front.Places, pivots, front.Entries[..(pivots * m)], left);
        }

        /// <summary>Forward substitution with these columns of L.</summary>
        [MethodImpl(Kernel.Hot)]
        public void SolveLower(double[] y)
        {
            Span<double> own = y.AsSpan(Places[0], Pivots);
            for (int i = 1; i < Pivots; i++)
            {
                own[i] -= Vectors.Dot(Top.AsSpan(i * Places.Length, i), own[..i]);
            }

            for (int i = Pivots; i < Places.Length; i++)
            {
                y[Places[i]] -= Vectors.Dot(Left.AsSpan((i - Pivots) * Pivots, Pivots), own);
            }
        }

        /// <summary>
        /// Back substitution with these rows of U. The known entries are gathered into the work space.
        /// </summary>
        [MethodImpl(Kernel.Hot)]
        public void SolveUpper(double[] y, double[] known)
        {
            int m = Places.Length;
            for (int i = Pivots; i < m; i++)
            {
                known[i] = y[Places[i]];
            }

            for (int i = Pivots - 1; i >= 0; i--)
            {
                ReadOnlySpan<double> row = Top.AsSpan(i * m, m);
                known[i] = (y[Places[i]] - Vectors.Dot(row[(i + 1)..], known.AsSpan((i + 1)..m))) / row[i];
                y[Places[i]] = known[i];
            }
        }
    }
}
