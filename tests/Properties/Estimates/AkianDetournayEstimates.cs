using MathNet.Numerics.LinearAlgebra;
using StochasticGames.Linear;
using StochasticGames.Tests;
using Level = StochasticGames.Reference.Multigrid.Level;
using SparseRows = StochasticGames.Reference.Multigrid.Matrix;

namespace StochasticGames.Properties.Estimates;

/// <summary>
/// Theorem 4.1 of Akian and Detournay, with each operator as a dense matrix. The δ is that of Reference's levels, which
/// Optimized must build too.
/// </summary>
public sealed class AkianDetournayEstimates
{
    /// <summary>Enough for levels between the finest and the coarsest.</summary>
    private const int Side = 10;

    private const int Size = Side * Side;

    public static TheoryData<string, double?> Smoothers =>
        new()
        {
            { "reference", null },
            { "optimized", null },
            { "reference", 0.7 },
            { "optimized", 0.7 },
        };

    [Theory]
    [MemberData(nameof(Smoothers))]
    public void Theorem41BoundsTheVCycleByTheSmoothingConstant(string engine, double? jacobiWeight)
    {
        var shape = new MultigridCycle { PreSweeps = 0, JacobiWeight = jacobiWeight };
        Matrix<double> a = Diffusion();
        double delta = SmoothingConstant(new Level(Rows(a), shape));
        Assert.InRange(delta, double.Epsilon, 1);

        Matrix<double> cycle = ErrorOperator(Engines.Named(engine).LinearSystems, a, shape);
        double factor = Math.Sqrt(LargestQuotient(cycle.Transpose() * a * cycle, a));
        Assert.InRange(factor, 0, Math.Sqrt(1 - delta));
    }

    /// <summary>
    /// Five-point diffusion with fixed boundary values. Random conductances keep ties out of the coarsening.
    /// </summary>
    private static Matrix<double> Diffusion()
    {
        var random = new Random(1);
        Matrix<double> a = Matrix<double>.Build.Dense(Size, Size);
        for (int i = 0; i < Size; i++)
        {
            (int row, int column) = Math.DivRem(i, Side);
            bool isAtEdge = row is 0 or Side - 1 || column is 0 or Side - 1;
            a[i, i] += isAtEdge ? 1 : 0;
            if (column + 1 < Side)
            {
                Connect(i, i + 1);
            }

            if (row + 1 < Side)
            {
                Connect(i, i + Side);
            }
        }

        return a;

        void Connect(int i, int j)
        {
            double conductance = 1 + random.NextDouble();
            a[i, i] += conductance;
            a[j, j] += conductance;
            a[i, j] = -conductance;
            a[j, i] = -conductance;
        }
    }

    /// <summary>The largest δ with ‖Se‖₁² ≤ ‖e‖₁² − δ‖Te‖₁² for all e, on this level and all below it.</summary>
    private static double SmoothingConstant(Level level)
    {
        if (level.Coarse is not { } coarse)
        {
            return double.PositiveInfinity;
        }

        int n = level.A.Size;
        Matrix<double> a = MatrixOf(n, level.A.Times);
        Matrix<double> s = MatrixOf(n, e => level.Relax(e, new double[n], times: 1));
        Matrix<double> p = MatrixOf(coarse.Level.A.Size, coarse.P.Times);
        Matrix<double> t =
            Matrix<double>.Build.DenseIdentity(n) - (p * (p.Transpose() * a * p).Solve(p.Transpose() * a));
        double delta = 1 / LargestQuotient(t.Transpose() * a * t, a - (s.Transpose() * a * s));
        return Math.Min(delta, SmoothingConstant(coarse.Level));
    }

    /// <summary>What one cycle leaves of an error e. The cycle starts from 0, so its right side is Ae.</summary>
    private static Matrix<double> ErrorOperator(ILinearSolver solver, Matrix<double> a, MultigridCycle shape)
    {
        var sparse = new SparseMatrix(Size, a.EnumerateIndexed().Where(entry => entry.Item3 != 0));
        return Matrix<double>.Build.DenseIdentity(Size) - (MatrixOf(Size, AfterOneCycle) * a);

        double[] AfterOneCycle(double[] b)
        {
            List<double[]> iterates = [];
            var options = new LinearOptions
            {
                Cycle = shape,
                MaxIterations = 1,
                Observer = iterate => iterates.Add([.. iterate.Values]),
            };
            solver.Solve(sparse, b, options);
            return iterates[1];
        }
    }

    /// <summary>
    /// The maximum of eᵀ·above·e / eᵀ·below·e, for symmetric matrices and a positive definite denominator.
    /// </summary>
    private static double LargestQuotient(Matrix<double> above, Matrix<double> below)
    {
        Matrix<double> inverseRoot = below.Cholesky().Factor.Inverse();
        Matrix<double> similar = inverseRoot * above * inverseRoot.Transpose();
        return similar.Evd(Symmetricity.Symmetric).EigenValues.Max(value => value.Real);
    }

    private static Matrix<double> MatrixOf(int columns, Func<double[], double[]> map) =>
        Matrix<double>.Build.DenseOfColumnArrays(
            Enumerable.Range(0, columns).Select(j => map(Reference.Vectors.Unit(columns, j)))
        );

    private static SparseRows Rows(Matrix<double> a) =>
        new(
            Size,
            a.EnumerateRows().Select(row => row.EnumerateIndexed().Where(entry => entry.Item2 != 0)),
            CancellationToken.None
        );
}
