using System.Runtime.CompilerServices;
using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Approximates A⁻¹b for the matrix of <see cref="LogJacobian"/>, where Reference factors it. A level that is small
/// enough is factored here too. Any other is smoothed by incomplete LU, and corrected from merged nodes, whose rows are
/// averaged with the weight of their agents. So a wall, where nobody is, does not spoil the equations beside it.
/// </summary>
internal sealed class WeightedMultigrid
{
    /// <summary>A W-cycle visits each coarser level twice. Once does for one that is factored.</summary>
    private const int VisitsPerCycle = 2;

    private readonly BlockMatrix a;
    private readonly Workers workers;
    private readonly SparseLu? factors;
    private readonly WeightedMultigrid? coarser;

    /// <summary>The entry of the coarser level into which each entry has merged.</summary>
    private readonly int[] parents = [];

    /// <summary>Each row's share in its parent's.</summary>
    private readonly double[] shares = [];

    private readonly Block[] inversePivots = [];
    private readonly int[] diagonalPlaces = [];
    private readonly double[] residual = [];
    private readonly double[] coarseResidual = [];
    private readonly double[] correction = [];

    /// <param name="a">Its entries are numbered as in <see cref="State"/>.</param>
    /// <param name="logWeights">For each row.</param>
    /// <param name="torus">The nodes.</param>
    /// <param name="mostWork">A level is factored if its <see cref="WorkToFactor"/> is no more.</param>
    /// <param name="workers">The threads.</param>
    public WeightedMultigrid(BlockMatrix a, double[] logWeights, Torus torus, double mostWork, Workers workers)
    {
        this.a = a;
        this.workers = workers;
        int timeSteps = a.Rows / torus.Count;
        if (torus.Count == 1 || WorkToFactor(torus, timeSteps) <= mostWork)
        {
            factors = new SparseLu(a.ToCsr(), workers, workers.Cancellation);
            return;
        }

        (Torus coarse, int[] parentNodes) = torus.Coarsen();
        parents = new int[a.Rows];
        for (int entry = 0; entry < a.Rows; entry++)
        {
            parents[entry] = (parentNodes[entry / timeSteps] * timeSteps) + (entry % timeSteps);
        }

        shares = new double[2 * a.Rows];
        residual = new double[2 * a.Rows];
        coarseResidual = new double[2 * coarse.Count * timeSteps];
        correction = new double[coarseResidual.Length];
        inversePivots = new Block[a.Rows];
        diagonalPlaces = new int[a.Rows];
        FactorIncompletely();
        double[] coarseWeights = ShareWeights(logWeights);
        coarser = new WeightedMultigrid(Merged(parentNodes, timeSteps), coarseWeights, coarse, mostWork, workers);
    }

    /// <summary>
    /// In proportion to the operations of nested dissection on a box with the sides a ≥ b ≥ c: ab²c³.
    /// </summary>
    public static double WorkToFactor(Torus torus, int timeSteps)
    {
        int[] lengths = [.. torus.Nodes.Append(timeSteps).OrderDescending()];
        return lengths.Index().Aggregate(1.0, (work, side) => work * Math.Pow(side.Item, side.Index + 1));
    }

    /// <summary>x ← about A⁻¹b.</summary>
    public void Solve(double[] b, double[] x)
    {
        if (factors is not null)
        {
            factors.Solve(b, x);
            return;
        }

        Array.Clear(x);
        Cycle(b, x);
    }

    [MethodImpl(Kernel.Hot)]
    private void Cycle(double[] b, double[] x)
    {
        Smooth(b, x);
        a.Multiply(x, residual, workers);
        Array.Clear(coarseResidual);
        for (int row = 0; row < residual.Length; row++)
        {
            coarseResidual[ParentRow(row)] += shares[row] * (b[row] - residual[row]);
        }

        coarser!.Solve(coarseResidual, correction);
        for (int visit = 1; visit < VisitsPerCycle && coarser.factors is null; visit++)
        {
            coarser.Cycle(coarseResidual, correction);
        }

        for (int row = 0; row < residual.Length; row++)
        {
            x[row] += correction[ParentRow(row)];
        }

        Smooth(b, x);
    }

    [MethodImpl(Kernel.Inline)]
    private int ParentRow(int row) => (2 * parents.At(row / 2)) + (row % 2);

    /// <summary>x ← x + (D + U)⁻¹ D (D + L)⁻¹ (b − Ax), with the pivots D and the strict triangles of A.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Smooth(double[] b, double[] x)
    {
        double[] y = residual;
        a.Multiply(x, y, workers);
        for (int i = 0; i < a.Rows; i++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            (double hjb, double balance) = a.Times(a.Start[i], diagonalPlaces[i], y);
            hjb = b[2 * i] - y[2 * i] - hjb;
            balance = b[(2 * i) + 1] - y[(2 * i) + 1] - balance;
            ref Block inverse = ref inversePivots[i];
            y[2 * i] = (inverse.HjbByU * hjb) + (inverse.HjbByL * balance);
            y[(2 * i) + 1] = (inverse.BalanceByU * hjb) + (inverse.BalanceByL * balance);
        }

        for (int i = a.Rows - 1; i >= 0; i--)
        {
            (double hjb, double balance) = a.Times(diagonalPlaces[i] + 1, a.Start[i + 1], y);
            ref Block inverse = ref inversePivots[i];
            y[2 * i] -= (inverse.HjbByU * hjb) + (inverse.HjbByL * balance);
            y[(2 * i) + 1] -= (inverse.BalanceByU * hjb) + (inverse.BalanceByL * balance);
        }

        Vectors.AddMultiple(x.AsSpan(0, y.Length), 1, y);
    }

    /// <summary>Dᵢ = Aᵢᵢ − Σ Aᵢⱼ Dⱼ⁻¹ Aⱼᵢ over j &lt; i. Along the times of one node that is exact.</summary>
    [MethodImpl(Kernel.Hot)]
    private void FactorIncompletely()
    {
        for (int i = 0; i < a.Rows; i++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            diagonalPlaces[i] = a.PlaceOf(i, i);
            Block pivot = a.Blocks[diagonalPlaces[i]];
            for (int place = a.Start[i]; place < diagonalPlaces[i]; place++)
            {
                int j = a.Columns[place];
                int mirrored = a.PlaceOf(j, i);
                if (mirrored >= 0)
                {
                    pivot += (a.Blocks[place] * inversePivots[j] * a.Blocks[mirrored]).WithRowsTimes(-1, -1);
                }
            }

            inversePivots[i] = pivot.Inverse();
        }
    }

    /// <returns>The logarithm of each coarse row's weight, which is the sum of its children's.</returns>
    private double[] ShareWeights(double[] logWeights)
    {
        double[] largest = new double[correction.Length];
        double[] sums = new double[correction.Length];
        Array.Fill(largest, double.NegativeInfinity);
        for (int row = 0; row < shares.Length; row++)
        {
            largest[ParentRow(row)] = Math.Max(largest[ParentRow(row)], logWeights[row]);
        }

        for (int row = 0; row < shares.Length; row++)
        {
            shares[row] = Math.Exp(logWeights[row] - largest[ParentRow(row)]);
            sums[ParentRow(row)] += shares[row];
        }

        for (int row = 0; row < shares.Length; row++)
        {
            shares[row] /= sums[ParentRow(row)];
        }

        return [.. largest.Zip(sums, (log, sum) => log + Math.Log(sum))];
    }

    /// <summary>The Galerkin product, for corrections that are constant over each merged node.</summary>
    [MethodImpl(Kernel.Hot)]
    private BlockMatrix Merged(int[] parentNodes, int timeSteps)
    {
        ILookup<int, int> children = Enumerable.Range(0, parentNodes.Length).ToLookup(node => parentNodes[node]);
        var merged = new BlockMatrix(children.Count * timeSteps);
        for (int entry = 0; entry < merged.Rows; entry++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            foreach (int child in children[entry / timeSteps])
            {
                int i = (child * timeSteps) + (entry % timeSteps);
                for (int place = a.Start[i]; place < a.Start[i + 1]; place++)
                {
                    Block shared = a.Blocks[place].WithRowsTimes(shares[2 * i], shares[(2 * i) + 1]);
                    merged.InColumn(parents[a.Columns[place]]) += shared;
                }
            }

            merged.EndRow();
        }

        return merged;
    }
}
