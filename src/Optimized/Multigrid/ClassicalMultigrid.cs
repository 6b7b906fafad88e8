using System.Runtime.CompilerServices;
using StochasticGames.Linear;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// A level of classical algebraic multigrid with all those below it. Equals Reference's <c>MultigridScheme</c> and
/// <c>FullMultigridScheme</c>, in place and with every work vector allocated at set-up.
/// </summary>
internal sealed class ClassicalMultigrid
{
    /// <summary>If more than this share of the points are coarse, coarsening has stalled.</summary>
    private const double LargestCoarseShare = 0.9;

    /// <summary>
    /// Two visits to a level that is larger than this share would make a cycle's cost outgrow its size.
    /// </summary>
    private const double LargestShareForTwoVisits = 0.625;

    private readonly CsrMatrix a;
    private readonly MultigridCycle shape;
    private readonly Workers workers;
    private readonly double[] residual;
    private readonly SparseLu? direct;
    private readonly CoarseFineSmoother? smoother;
    private readonly Below? below;
    private readonly int visits;

    public ClassicalMultigrid(CsrMatrix a, MultigridCycle shape, Workers workers)
    {
        this.a = a;
        this.shape = shape;
        this.workers = workers;
        residual = GC.AllocateUninitializedArray<double>(a.Rows);

        // The Galerkin product of a nonsymmetric matrix may lose the positive diagonal that smoothing needs.
        double[] inverse = a.InverseDiagonal();
        bool canSmooth = Array.TrueForAll(inverse, entry => entry is > 0 and < double.PositiveInfinity);
        RugeStuben? splitting = a.Rows > Thresholds.CoarsestClassical && canSmooth ? new RugeStuben(a, workers) : null;
        if (splitting is null || splitting.CoarseCount > LargestCoarseShare * a.Rows)
        {
            direct = new SparseLu(a, workers, CancellationToken.None);
            return;
        }

        int count = splitting.CoarseCount;
        smoother = new CoarseFineSmoother(a, inverse, splitting.IsCoarse, workers);
        visits = count <= LargestShareForTwoVisits * a.Rows ? shape.Visits : 1;
        if (count > 0)
        {
            CsrMatrix p = splitting.Interpolation;
            CsrMatrix r = SparseProducts.Transpose(p, count, workers.Cancellation);
            var level = new ClassicalMultigrid(SparseProducts.Galerkin(r, a, p, workers), shape, workers);
            below = new Below(p, r, level, U: new double[count], F: new double[count]);
        }
    }

    /// <summary>Algorithm 2 of Akian and Detournay.</summary>
    public void Cycle(double[] u, double[] f)
    {
        if (direct is not null)
        {
            direct.Solve(f, u);
            return;
        }

        Relax(u, f, shape.PreSweeps);
        if (below is not null)
        {
            a.Residual(f, u, residual, workers);
            below.R.Multiply(residual, below.F, workers);
            Array.Clear(below.U);
            for (int visit = 0; visit < visits; visit++)
            {
                below.Level.Cycle(below.U, below.F);
            }

            below.P.MultiplyAdd(below.U, u, workers);
        }

        Relax(u, f, shape.PostSweeps);
    }

    /// <summary>Their Algorithm 3.</summary>
    public void Full(double[] u, double[] f)
    {
        Array.Clear(u);
        if (below is not null)
        {
            below.R.Multiply(f, below.F, workers);
            below.Level.Full(below.U, below.F);
            below.P.MultiplyAdd(below.U, u, workers);
        }

        for (int visit = 0; visit < shape.Visits; visit++)
        {
            Cycle(u, f);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Relax(double[] u, double[] f, int sweeps)
    {
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            if (shape.JacobiWeight is { } weight)
            {
                smoother!.Jacobi(u, f, weight, residual);
            }
            else
            {
                smoother!.GaussSeidel(u, f);
            }
        }
    }

    /// <summary>The next coarser level, with the transfers to it and its own u and f.</summary>
    private sealed record Below(CsrMatrix P, CsrMatrix R, ClassicalMultigrid Level, double[] U, double[] F);
}
