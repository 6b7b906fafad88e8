using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// Notay's aggregation multigrid as a preconditioner. Piecewise-constant prolongation is too crude for a V-cycle, so
/// each coarse problem gets up to two Krylov steps: the K-cycle. Levels keep their arrays when the matrix changes.
/// </summary>
internal sealed class AggregationMultigrid(Workers workers)
{
    /// <summary>The second Krylov step is skipped once the residual has fallen to this share.</summary>
    private const double Enough = 0.25;

    /// <summary>If more than this share of the rows are left, coarsening has stalled.</summary>
    private const double LargestCoarseShare = 0.9;

    // All visits to level l may cost this share of the finest, times the decay to the power l. So a cycle is linear in
    // size.
    private const double WorkAllowed = 1.5;
    private const double WorkDecay = 0.8;

    /// <summary>Multiplies a diagonal entry, so that the correction there is all but 0.</summary>
    private const double AnchorWeight = 1e3;

    private readonly PairwiseAggregation aggregation = new(workers.Cancellation);
    private readonly List<Level> levels = [];
    private readonly DenseLu direct = new();

    /// <summary>The number of the coarsest level. The finest is 0.</summary>
    private int coarsest;

    public void Load(CsrMatrix a)
    {
        double visits = 1;
        for (coarsest = 0; ; coarsest++)
        {
            if (levels.Count == coarsest)
            {
                levels.Add(new Level(workers));
            }

            Level level = levels[coarsest];
            bool isFinest = coarsest == 0;
            level.Load(isFinest ? a : levels[coarsest - 1].Coarse, isFinest);

            // Two steps double the visits to this level and all below.
            double allowed = WorkAllowed * Math.Pow(WorkDecay, coarsest) * a.EntryCount;
            level.TakesTwoSteps = !isFinest && 2 * visits * level.Matrix.EntryCount <= allowed;
            visits *= level.TakesTwoSteps ? 2 : 1;
            if (level.IsSolvedDirectly)
            {
                direct.Factor(level.Matrix);
                return;
            }

            aggregation.Coarsen(level.Matrix, level.Aggregate, ref level.Members, level.Coarse);
            if (level.Coarse.Rows == 0 || level.Coarse.Rows > LargestCoarseShare * level.Matrix.Rows)
            {
                return;
            }
        }
    }

    /// <summary>
    /// Holds the coarse corrections at 0 around one row. If a chain drifts into that state, aggregates dilute its
    /// weight on every level, and the error that falls away from it is never seen. <see cref="Gcr"/> finds the constant
    /// that this leaves out.
    /// </summary>
    public void Anchor(int row)
    {
        for (int index = 1; index <= coarsest; index++)
        {
            row = levels[index - 1].Aggregate[row];
            if (row == PairwiseAggregation.LeftOut)
            {
                break;
            }

            CsrMatrix a = levels[index].Matrix;
            int diagonal = Array.IndexOf(a.Columns, row, a.Start[row]);
            a.Values[diagonal] *= AnchorWeight;
            levels[index].Smoother.Load(a);
        }

        if (levels[coarsest].IsSolvedDirectly)
        {
            direct.Factor(levels[coarsest].Matrix);
        }
    }

    /// <summary>x ← an approximation of A⁻¹b, and product ← Ax.</summary>
    public void Apply(double[] b, double[] x, double[] product) => Cycle(0, b, x, product);

    /// <summary>Equals Pᵀ·residual for some aggregates.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Restrict(int[] members, double[] residual, double[] sums, int first, int end)
    {
        for (int aggregate = first; aggregate < end; aggregate++)
        {
            double sum = 0;
            foreach (int row in members.AsSpan(PairwiseAggregation.Size * aggregate, PairwiseAggregation.Size))
            {
                sum += row == PairwiseAggregation.NoMember ? 0 : residual.At(row);
            }

            sums.At(aggregate) = sum;
        }
    }

    /// <summary>Equals x += P·correction for some rows.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Correct(int[] aggregate, double[] correction, double[] x, int first, int end)
    {
        for (int i = first; i < end; i++)
        {
            x.At(i) += aggregate.At(i) == PairwiseAggregation.LeftOut ? 0 : correction.At(aggregate.At(i));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Cycle(int index, double[] b, double[] x, double[] product)
    {
        Level level = levels[index];
        int n = level.Matrix.Rows;
        if (level.IsSolvedDirectly)
        {
            direct.Solve(b, x);
            Array.Copy(b, product, n);
            return;
        }

        // Until the last sweep, x holds the residual.
        level.Smoother.Forward(b, level.Iterate, x);
        if (index < coarsest)
        {
            Level coarse = levels[index + 1];
            workers.For(coarse.Matrix.Rows, n, (_, first, end) => Restrict(level.Members, x, coarse.Right, first, end));
            SolveCoarse(index + 1);
            workers.For(n, n, (_, first, end) => Correct(level.Aggregate, coarse.First, level.Iterate, first, end));
        }

        level.Smoother.Backward(b, level.Iterate, x);
        if (index == 0 || level.TakesTwoSteps)
        {
            level.Smoother.Product(b, level.Iterate, x, product);
        }
    }

    /// <summary>
    /// First ← the combination of one or two cycles with the least residual. In Notay's notation they give c and d,
    /// with v = Ac and w = Ad.
    /// </summary>
    private void SolveCoarse(int index)
    {
        Level level = levels[index];
        Cycle(index, level.Right, level.First, level.FirstProduct);
        if (!level.TakesTwoSteps || level.IsSolvedDirectly)
        {
            return;
        }

        int n = level.Matrix.Rows;
        Span<double> r = level.Right.AsSpan(0, n);
        Span<double> c = level.First.AsSpan(0, n);
        Span<double> v = level.FirstProduct.AsSpan(0, n);
        double rho = Vectors.Dot(v, v);
        double weightOfC = Vectors.Dot(v, r) / rho;
        if (!double.IsFinite(weightOfC))
        {
            return;
        }

        double before = Vectors.Dot(r, r);
        Vectors.AddMultiple(r, -weightOfC, v);
        double weightOfD = 0;
        if (Vectors.Dot(r, r) > Enough * Enough * before)
        {
            Cycle(index, level.Right, level.Second, level.SecondProduct);
            Span<double> w = level.SecondProduct.AsSpan(0, n);
            double gamma = Vectors.Dot(v, w) / rho;
            double step = Vectors.Dot(w, r) / (Vectors.Dot(w, w) - (gamma * gamma * rho));
            if (double.IsFinite(step))
            {
                weightOfD = step;
                weightOfC -= gamma * step;
            }
        }

        TensorPrimitives.Multiply(c, weightOfC, c);
        if (weightOfD != 0)
        {
            Vectors.AddMultiple(c, weightOfD, level.Second.AsSpan(0, n));
        }
    }

    /// <summary>A level's matrix and work space. The arrays may be longer than it has rows.</summary>
    private sealed class Level(Workers workers)
    {
        /// <summary>Each row's aggregate.</summary>
        public int[] Aggregate = [];

        /// <summary>Each aggregate's rows.</summary>
        public int[] Members = [];

        /// <summary>The approximation between the two sweeps.</summary>
        public double[] Iterate = [];

        // The coarse problem's right side, and the two cycles' results with their products.
        public double[] Right = [];
        public double[] First = [];
        public double[] FirstProduct = [];
        public double[] Second = [];
        public double[] SecondProduct = [];

        public CsrMatrix Matrix { get; private set; } = new();

        public CsrMatrix Coarse { get; } = new();

        public GaussSeidel Smoother { get; } = new(workers);

        public bool TakesTwoSteps { get; set; }

        public bool IsSolvedDirectly => Matrix.Rows <= Thresholds.CoarsestAggregation;

        public void Load(CsrMatrix matrix, bool isFinest)
        {
            Matrix = matrix;
            Smoother.Load(matrix);
            Kernel.Fit(ref Aggregate, matrix.Rows);
            Kernel.Fit(ref Iterate, matrix.Rows);
            if (isFinest)
            {
                return;
            }

            Kernel.Fit(ref Right, matrix.Rows);
            Kernel.Fit(ref First, matrix.Rows);
            Kernel.Fit(ref FirstProduct, matrix.Rows);
            Kernel.Fit(ref Second, matrix.Rows);
            Kernel.Fit(ref SecondProduct, matrix.Rows);
        }
    }
}
