using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Multigrid;

/// <summary>
/// A level of aggregation multigrid with all those below it: AGMG, from Notay's "An aggregation-based algebraic
/// multigrid method" (2010). It is [36] in Akian and Detournay, whose section 5.1 uses it for finite games.
/// <para>
/// Notation. <see cref="PairwiseAggregation"/> gives P, and the next level's matrix is PᵀAP. GCR, the generalized
/// conjugate residual method, minimizes the residual r over the directions z that a cycle proposes, and w = Az. A cycle
/// solves its coarse problem by at most two steps of GCR, which makes it a K-cycle.
/// </para>
/// <para>Stopping. <see cref="LinearSolver"/> restarts GCR until ‖b − Ax‖₂ ≤ tolerance × ‖b‖₂.</para>
/// <para>Guarantee. ‖r‖₂ never rises, but for rounding.</para>
/// </summary>
internal sealed class AggregationMultigrid
{
    /// <summary>A level with no more points is solved directly.</summary>
    private const int Coarsest = 12;

    /// <summary>
    /// Two visits to a level that is larger than this share would make a cycle's cost outgrow its size.
    /// </summary>
    private const double LargestCoarseShare = 0.6;

    /// <summary>The second Krylov step is skipped once the residual has fallen to this share, as in Notay.</summary>
    private const double Enough = 0.25;

    private readonly Matrix a;
    private readonly SparseLu? factors;
    private readonly CoarseLevel? coarse;

    public AggregationMultigrid(Matrix a)
    {
        this.a = a;
        Matrix? p = a.Size > Coarsest ? PairwiseAggregation.Prolongation(a) : null;
        if (p is null || p.ColumnCount > LargestCoarseShare * a.Size)
        {
            factors = new SparseLu(a);
        }
        else if (p.ColumnCount > 0)
        {
            Matrix r = p.Transposed();
            coarse = new CoarseLevel(p, r, new AggregationMultigrid(r.Times(a.Times(p))));
        }
    }

    /// <summary>GCR from x = 0, for up to so many steps, or until the residual has fallen by the reduction.</summary>
    public double[] Gcr(double[] b, int steps, double reduction)
    {
        double[] x = new double[b.Length];
        double[] r = b;
        List<Direction> earlier = [];
        while (earlier.Count < steps && Length(r) > reduction * Length(b))
        {
            double[] z = Cycle(r);
            double[] w = a.Times(z);

            // Makes w orthogonal to the earlier products and of length 1, and keeps w = Az.
            foreach (Direction old in earlier)
            {
                double overlap = Dot(old.W, w);
                z = Plus(z, old.Z, -overlap);
                w = Plus(w, old.W, -overlap);
            }

            double length = Length(w);
            if (length is not > 0)
            {
                break;
            }

            z = Array.ConvertAll(z, entry => entry / length);
            w = Array.ConvertAll(w, entry => entry / length);
            earlier.Add(new Direction(z, w));

            double step = Dot(w, r);
            x = Plus(x, z, step);
            r = Plus(r, w, -step);
        }

        return x;
    }

    /// <summary>A forward sweep, the coarse correction, and a backward sweep.</summary>
    private double[] Cycle(double[] b)
    {
        if (factors is not null)
        {
            return factors.Solve(b);
        }

        double[] x = new double[b.Length];
        a.GaussSeidel(b, x, Enumerable.Range(0, a.Size));
        if (coarse is not null)
        {
            double[] coarseB = coarse.R.Times(a.Residual(b, x));
            double[] coarseX = coarse.Level.Gcr(coarseB, steps: 2, Enough);
            x = Plus(x, coarse.P.Times(coarseX));
        }

        a.GaussSeidel(b, x, Enumerable.Range(0, a.Size).Reverse());
        return x;
    }

    private sealed record CoarseLevel(Matrix P, Matrix R, AggregationMultigrid Level);

    private sealed record Direction(double[] Z, double[] W);
}
