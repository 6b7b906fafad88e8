using MathNet.Numerics.LinearAlgebra;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Papers.AllaFalconeKalise;

/// <summary>
/// Section 5.7: y_t = y_xx/80 + y₀α by finite differences, and its reduction x′ = Ax + Bα to three modes by proper
/// orthogonal decomposition (POD).
/// </summary>
internal sealed class HeatEquation
{
    public const int Intervals = 1000;
    public const int Modes = 3;
    public const double TimeStep = 0.02;

    private const int InnerNodes = Intervals - 1;

    /// <summary>Up to the time 10.</summary>
    private const int SnapshotSteps = 500;

    /// <summary>
    /// The singular values fall so fast that two steps on twelve vectors capture the leading ones to rounding.
    /// </summary>
    private const int SubspaceSteps = 2;

    private const int SubspaceVectors = 12;

    /// <summary>Up to the time 100, by which the Riccati equation is at rest.</summary>
    private const int RiccatiSteps = 5000;

    /// <summary>The diffusion over Δx².</summary>
    private const double Coupling = 1.0 / 80 * Intervals * Intervals;

    public HeatEquation()
    {
        Matrix<double> snapshots = Matrix<double>.Build.DenseOfColumnVectors(Evolve(_ => 0, SnapshotSteps));
        Matrix<double> modes = LeadingSingularVectors(snapshots);

        // A mode's sign is arbitrary. In (5.2) every entry of the input vector is negative.
        Basis = EachColumn(modes, mode => mode * -Math.Sign(mode * Initial));
        A = Basis.TransposeThisAndMultiply(EachColumn(Basis, Laplacian));
        B = Reduced(Initial);
    }

    /// <summary>The paper does not print y₀; x(1 − x) gives its matrices.</summary>
    public static Vector<double> Initial { get; } = Vector<double>.Build.Dense(InnerNodes, i => X(i) * (1 - X(i)));

    public Matrix<double> A { get; }

    public Vector<double> B { get; }

    private Matrix<double> Basis { get; }

    /// <summary>Implicit Euler on the full equation, under a feedback that sees the whole profile.</summary>
    public static List<Vector<double>> Evolve(Func<Vector<double>, double> feedback, int steps)
    {
        Vector<double> y = Initial;
        List<Vector<double>> profiles = [y];
        for (int n = 0; n < steps; n++)
        {
            y = Diffused(y + (TimeStep * feedback(y) * Initial));
            profiles.Add(y);
        }

        return profiles;
    }

    /// <summary>A profile's coordinates in the modes.</summary>
    public Vector<double> Reduced(Vector<double> y) => Basis.TransposeThisAndMultiply(y);

    public MinimumTimeProblem Problem(int nodes)
    {
        double[,] a = A.ToArray();
        double[] b = B.ToArray();
        Grid grid = Problems.Box(Modes, halfWidth: 1, nodes);
        return new MinimumTimeProblem
        {
            Grid = grid,
            Controls = ControlSet.Of("α", -1, 0, 1),
            Target = Problems.IsOrigin,
            TimeStep = 0.3 * grid.Step,
            KruzhkovRate = 1,
            Dynamics = (x, control, rate) =>
            {
                for (int i = 0; i < Modes; i++)
                {
                    rate[i] = (a[i, 0] * x[0]) + (a[i, 1] * x[1]) + (a[i, 2] * x[2]) + (b[i] * control[0]);
                }
            },
        };
    }

    /// <summary>
    /// The gain that minimizes the integral of |y|² + α² for the reduced model, with |y| the L2 norm.
    /// </summary>
    public Vector<double> RegulatorGain()
    {
        // The Riccati equation P′ = AᵀP + PA − PBBᵀP + Q.
        Matrix<double> p = Matrix<double>.Build.Dense(Modes, Modes);
        Matrix<double> q = Matrix<double>.Build.DenseIdentity(Modes) / Intervals;
        for (int step = 0; step < RiccatiSteps; step++)
        {
            p += TimeStep * (A.TransposeThisAndMultiply(p) + (p * A) - (p * B).OuterProduct(p * B) + q);
        }

        return p * B;
    }

    private static double X(int innerNode) => (innerNode + 1.0) / Intervals;

    /// <summary>Subspace iteration from the symmetric sine waves, then an SVD of the small projected matrix.</summary>
    private static Matrix<double> LeadingSingularVectors(Matrix<double> snapshots)
    {
        Matrix<double> range = Matrix<double>.Build.Dense(InnerNodes, SubspaceVectors, (i, k) =>
            Math.Sin(((2 * k) + 1) * Math.PI * (i + 1) / Intervals)
        );
        for (int step = 0; step < SubspaceSteps; step++)
        {
            range = (snapshots * snapshots.TransposeThisAndMultiply(range)).QR().Q;
        }

        Matrix<double> projected = snapshots.TransposeThisAndMultiply(range).QR().R.Transpose();
        return range * projected.Svd().U.SubMatrix(0, SubspaceVectors, 0, Modes);
    }

    /// <summary>Solves (I − Δt·Laplacian) y = given, which is tridiagonal, by Thomas's algorithm.</summary>
    private static Vector<double> Diffused(Vector<double> given)
    {
        const double offDiagonal = -TimeStep * Coupling;
        const double diagonal = 1 - (2 * offDiagonal);
        double[] y = given.ToArray();
        double[] pivot = new double[y.Length];
        pivot[0] = diagonal;
        for (int i = 1; i < y.Length; i++)
        {
            pivot[i] = diagonal - (offDiagonal * offDiagonal / pivot[i - 1]);
            y[i] -= offDiagonal * y[i - 1] / pivot[i - 1];
        }

        y[^1] /= pivot[^1];
        for (int i = y.Length - 2; i >= 0; i--)
        {
            y[i] = (y[i] - (offDiagonal * y[i + 1])) / pivot[i];
        }

        return Vector<double>.Build.Dense(y);
    }

    /// <summary>y_xx/80, with y = 0 at both ends.</summary>
    private static Vector<double> Laplacian(Vector<double> y)
    {
        Vector<double> result = Vector<double>.Build.Dense(y.Count);
        for (int i = 0; i < y.Count; i++)
        {
            double left = i > 0 ? y[i - 1] : 0;
            double right = i + 1 < y.Count ? y[i + 1] : 0;
            result[i] = Coupling * (left - (2 * y[i]) + right);
        }

        return result;
    }

    private static Matrix<double> EachColumn(Matrix<double> matrix, Func<Vector<double>, Vector<double>> map) =>
        Matrix<double>.Build.DenseOfColumnVectors(matrix.EnumerateColumns().Select(map));
}
