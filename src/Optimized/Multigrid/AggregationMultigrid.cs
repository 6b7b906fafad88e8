using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// Notay's aggregation multigrid as a preconditioner. Piecewise-constant prolongation is too crude for a V-cycle, so each
/// coarse problem gets up to two Krylov steps: the K-cycle. Levels keep their arrays when the matrix changes.
/// </summary>
internal sealed class AggregationMultigrid
{
    private const int Coarsest = 48;

    /// <summary>The second Krylov step is skipped once the residual has fallen to this share.</summary>
    private const double Enough = 0.25;

    private readonly PairwiseAggregation aggregation = new();
    private readonly List<Level> levels = [];
    private readonly DenseLu direct = new();
    private int depth;

    public void Load(CsrMatrix a)
    {
        double visits = 1;
        for (depth = 0; ; depth++)
        {
            if (levels.Count == depth)
            {
                levels.Add(new Level());
            }

            Level level = levels[depth];
            level.Load(depth == 0 ? a : levels[depth - 1].Coarse);

            // Two steps double the visits to all lower levels, which is allowed while the whole cycle stays linear in size.
            level.TwoSteps = depth > 0 && 2 * visits * level.Matrix.EntryCount <= 1.5 * Math.Pow(0.8, depth) * a.EntryCount;
            visits *= level.TwoSteps ? 2 : 1;
            if (level.Matrix.Rows <= Coarsest)
            {
                direct.Factor(level.Matrix);
                return;
            }

            aggregation.Coarsen(level.Matrix, level.Aggregate, level.Coarse);
            if (level.Coarse.Rows == 0 || level.Coarse.Rows > 0.9 * level.Matrix.Rows)
            {
                return;
            }
        }
    }

    /// <summary>x ← an approximation of A⁻¹b, and product ← Ax.</summary>
    public void Apply(double[] b, double[] x, double[] product) => Cycle(0, b, x, product);

    [MethodImpl(Kernel.Hot)]
    private void Cycle(int index, double[] b, double[] x, double[] product)
    {
        Level level = levels[index];
        int n = level.Matrix.Rows;
        if (n <= Coarsest)
        {
            direct.Solve(b, x);
            Array.Copy(b, product, n);
            return;
        }

        level.Smoother.Forward(b, x, product);
        if (index < depth)
        {
            Level coarse = levels[index + 1];
            (int[] aggregate, double[] right, double[] correction) = (level.Aggregate, coarse.Right, coarse.First);
            Array.Clear(right, 0, coarse.Matrix.Rows);
            for (int i = 0; i < n; i++)
            {
                if (aggregate.At(i) != PairwiseAggregation.LeftOut)
                {
                    right.At(aggregate.At(i)) += product.At(i);
                }
            }

            SolveCoarse(index + 1);
            for (int i = 0; i < n; i++)
            {
                x.At(i) += aggregate.At(i) == PairwiseAggregation.LeftOut ? 0 : correction.At(aggregate.At(i));
            }
        }

        level.Smoother.Backward(b, x, product);
    }

    /// <summary>First ← the combination of one or two cycles with the least residual.</summary>
    private void SolveCoarse(int index)
    {
        Level level = levels[index];
        int n = level.Matrix.Rows;
        Span<double> r = level.Right.AsSpan(0, n), c = level.First.AsSpan(0, n), v = level.FirstProduct.AsSpan(0, n);
        Span<double> d = level.Second.AsSpan(0, n), w = level.SecondProduct.AsSpan(0, n);
        Cycle(index, level.Right, level.First, level.FirstProduct);
        if (!level.TwoSteps || n <= Coarsest)
        {
            return;
        }

        double rho = Vectors.Dot(v, v), alpha = Vectors.Dot(v, r) / rho, before = Vectors.Dot(r, r);
        if (!double.IsFinite(alpha))
        {
            return;
        }

        TensorPrimitives.MultiplyAddEstimate(v, -alpha, r, r);
        double second = 0;
        if (Vectors.Dot(r, r) > Enough * Enough * before)
        {
            Cycle(index, level.Right, level.Second, level.SecondProduct);
            double gamma = Vectors.Dot(v, w) / rho;
            second = Vectors.Dot(w, r) / (Vectors.Dot(w, w) - (gamma * gamma * rho));
            (alpha, second) = double.IsFinite(second) ? (alpha - (gamma * second), second) : (alpha, 0);
        }

        TensorPrimitives.Multiply(c, alpha, c);
        if (second != 0)
        {
            TensorPrimitives.MultiplyAddEstimate(d, second, c, c);
        }
    }

    private sealed class Level
    {
        public int[] Aggregate = [];
        public double[] Right = [], First = [], FirstProduct = [], Second = [], SecondProduct = [];

        public CsrMatrix Matrix { get; private set; } = new();

        public CsrMatrix Coarse { get; } = new();

        public GaussSeidel Smoother { get; } = new();

        public bool TwoSteps { get; set; }

        public void Load(CsrMatrix matrix)
        {
            Matrix = matrix;
            Smoother.Load(matrix);
            Kernel.Fit(ref Aggregate, matrix.Rows);
            Kernel.Fit(ref Right, matrix.Rows);
            Kernel.Fit(ref First, matrix.Rows);
            Kernel.Fit(ref FirstProduct, matrix.Rows);
            Kernel.Fit(ref Second, matrix.Rows);
            Kernel.Fit(ref SecondProduct, matrix.Rows);
        }
    }
}
