using StochasticGames.Linear;

namespace StochasticGames.Reference.Multigrid;

/// <summary>
/// A level l of classical algebraic multigrid, with all those below it: the set-up phase in section 4.2 of Akian and
/// Detournay. <see cref="RugeStuben"/> splits the points into C and F and gives P. Then R = Pᵀ, and Aˡ⁺¹ = R Aˡ P.
/// </summary>
internal sealed class Level
{
    /// <summary>A level with no more points is solved directly.</summary>
    private const int Coarsest = 12;

    /// <summary>If more than this share of the points are in C, coarsening has stalled.</summary>
    private const double LargestCoarseShare = 0.9;

    /// <summary>
    /// Two visits to a level that is larger than this share would make a cycle's cost outgrow its size.
    /// </summary>
    private const double LargestShareForTwoVisits = 0.625;

    private readonly int[] coarseThenFine = [];
    private readonly double? jacobiWeight;

    public Level(Matrix a, MultigridCycle shape)
    {
        A = a;
        jacobiWeight = shape.JacobiWeight;

        // The Galerkin product of a nonsymmetric matrix may lose the positive diagonal that relaxation needs.
        bool canCoarsen = a.Size > Coarsest && Array.TrueForAll(a.Diagonal, entry => entry > 0);
        RugeStuben? splitting = canCoarsen ? new RugeStuben(a) : null;
        if (splitting is null || splitting.CoarseCount > LargestCoarseShare * a.Size)
        {
            Factors = new SparseLu(a);
            return;
        }

        coarseThenFine = [.. Enumerable.Range(0, a.Size).OrderBy(i => !splitting.IsCoarse[i])];
        Gamma = splitting.CoarseCount <= LargestShareForTwoVisits * a.Size ? shape.Visits : 1;
        if (splitting.CoarseCount > 0)
        {
            Matrix p = splitting.Interpolation();
            Matrix r = p.Transposed();
            Coarse = new CoarseLevel(p, r, new Level(r.Times(a.Times(p)), shape));
        }
    }

    /// <summary>Aˡ.</summary>
    public Matrix A { get; }

    /// <summary>Those of A on the coarsest level, l = L; null on the others.</summary>
    public SparseLu? Factors { get; }

    /// <summary>
    /// Level l + 1; null if l = L, or if no point depends on another, so that relaxation alone solves this one.
    /// </summary>
    public CoarseLevel? Coarse { get; }

    /// <summary>γ, the visits to level l + 1 in a cycle: the shape's, but 1 if C has over 5/8 of the points.</summary>
    public int Gamma { get; }

    /// <summary>u ← Su + S₀f, so many times: weighted Jacobi, or Gauss–Seidel on C and then on F.</summary>
    public double[] Relax(double[] start, double[] f, int times)
    {
        double[] u = [.. start];
        for (int sweep = 0; sweep < times; sweep++)
        {
            if (jacobiWeight is { } w)
            {
                double[] residual = A.Residual(f, u);
                for (int i = 0; i < u.Length; i++)
                {
                    u[i] += w * residual[i] / A.Diagonal[i];
                }
            }
            else
            {
                A.GaussSeidel(f, u, coarseThenFine);
            }
        }

        return u;
    }

    /// <param name="P">The prolongation from level l + 1 to l.</param>
    /// <param name="R">The restriction from level l to l + 1.</param>
    /// <param name="Level">Level l + 1.</param>
    internal sealed record CoarseLevel(Matrix P, Matrix R, Level Level);
}
