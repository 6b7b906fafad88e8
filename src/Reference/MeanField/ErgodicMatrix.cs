using StochasticGames.Reference.Multigrid;

namespace StochasticGames.Reference.MeanField;

/// <summary>Solves with the matrix A(q) of the ergodic game, which is singular because its rows sum to 0.</summary>
/// <remarks>
/// Doubling the diagonal entry of one node k lets agents leak out there, and makes the matrix regular. If they are fed
/// in at k too, the density is the stationary one up to a factor. And where Au = f has a solution, the regular matrix
/// gives the one with uₖ = 0.
/// </remarks>
internal sealed class ErgodicMatrix
{
    /// <summary>A leak at a node with less than this share of the largest density leaves it nearly singular.</summary>
    private const double LeastDensityAtLeak = 1e-3;

    private readonly SparseLu factors;

    private ErgodicMatrix(Scheme scheme, Matrix a, int leak)
    {
        List<IEnumerable<(int Column, double Value)>> rows = [.. a.Rows];
        rows[leak] = [.. rows[leak], (leak, a.Diagonal[leak])];
        factors = new SparseLu(new Matrix(scheme.Nodes, rows, scheme.Cancellation));

        double[] source = Vectors.Unit(scheme.Nodes, leak);
        StationaryDensity = scheme.Torus.WithMassOne(factors.SolveTransposed(source));
    }

    /// <summary>The m with Aᵀm = 0 and ∫m = 1.</summary>
    public double[] StationaryDensity { get; }

    public static ErgodicMatrix Of(Scheme scheme, Policy q)
    {
        Matrix a = scheme.StepMatrix(q);
        var leakingAtFirstNode = new ErgodicMatrix(scheme, a, leak: 0);
        double[] m = leakingAtFirstNode.StationaryDensity;
        double largest = m.Max();
        if (m[0] > LeastDensityAtLeak * largest)
        {
            return leakingAtFirstNode;
        }

        return new ErgodicMatrix(scheme, a, leak: Array.IndexOf(m, largest));
    }

    /// <summary>A solution of Au = f, for an f whose integral against the stationary density is 0.</summary>
    public double[] Solve(double[] f) => factors.Solve(f);
}
