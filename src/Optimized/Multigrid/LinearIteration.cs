using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using StochasticGames.Linear;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// The loop that the linear methods share. It improves x in place, and judges it by its true residual.
/// </summary>
internal sealed class LinearIteration
{
    /// <summary>GCR aims a little lower than the tolerance, since its own residual drifts from the true one.</summary>
    private const double GcrShareOfTolerance = 0.9;

    private readonly CsrMatrix a;
    private readonly double[] b;
    private readonly Workers workers;
    private readonly CancellationToken cancellation;

    /// <summary>
    /// The power of two by which b has been divided, so that inner products neither overflow nor underflow.
    /// </summary>
    private readonly double scale;

    private readonly double lengthOfB;

    /// <summary>Takes over b.</summary>
    public LinearIteration(CsrMatrix a, double[] b, Workers workers, CancellationToken cancellation)
    {
        this.a = a;
        this.b = b;
        this.workers = workers;
        this.cancellation = cancellation;
        double norm = Vectors.Norm(b);
        scale = norm > Kernel.Tiny ? Math.ScaleB(1, Math.ILogB(norm)) : 1;
        TensorPrimitives.Multiply(b, 1 / scale, b);
        lengthOfB = Math.Sqrt(Vectors.Dot(b, b));
    }

    /// <summary>Improves x, whose residual is r, in iteration n. It may overwrite r.</summary>
    private delegate void Improver(double[] x, double[] r, int n);

    /// <summary>Solves from x = 0, which is iterate <paramref name="first"/>.</summary>
    public LinearSolution Run(LinearOptions options, int first)
    {
        var rule = new StoppingRule(options, first, cancellation);
        Improver? improve = null;
        double[] x = new double[b.Length];
        double[] r = [.. b];
        for (int n = first; ; n++)
        {
            double residual = lengthOfB == 0 ? 0 : Math.Sqrt(Vectors.Dot(r, r)) / lengthOfB;
            options.Observer?.Invoke(
                new Iterate(n, residual, double.PositiveInfinity, Array.ConvertAll(x, entry => entry * scale))
            );
            if (rule.Check(n, residual) is { } stop)
            {
                // An iterate that is worse than none is not returned.
                return residual <= 1
                    ? Result(stop, n, residual, x)
                    : Result(stop, n, residual: 1, new double[x.Length]);
            }

            try
            {
                improve ??= SetUp(options);
                improve(x, r, n);
                a.Residual(b, x, r, workers);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                // Any x is an answer, as long as the residual that is reported is its own.
                a.Residual(b, x, r, workers.Uncancellable);
            }
        }
    }

    private LinearSolution Result(Stop stop, int iterations, double residual, double[] x)
    {
        TensorPrimitives.Multiply(x, scale, x);
        return new LinearSolution
        {
            Status = stop.Status,
            Reason = stop.Reason,
            Iterations = iterations,
            Residual = residual,
            Values = ImmutableCollectionsMarshal.AsImmutableArray(x),
        };
    }

    private Improver SetUp(LinearOptions options) =>
        options.Method switch
        {
            LinearMethod.Classical => Classical(options.Cycle),
            LinearMethod.Aggregation => Aggregation(options.Tolerance),
            _ => Direct(),
        };

    private Improver Classical(MultigridCycle shape)
    {
        var multigrid = new ClassicalMultigrid(a, shape, workers);
        return (x, _, n) =>
        {
            if (n == 0 && shape.FullMultigrid)
            {
                multigrid.Full(x, b);
            }
            else
            {
                multigrid.Cycle(x, b);
            }
        };
    }

    private Improver Aggregation(double tolerance)
    {
        var multigrid = new AggregationMultigrid(workers);
        multigrid.Load(a);
        var gcr = new Gcr(a.Rows, workers, cancellation);
        double goal = GcrShareOfTolerance * tolerance * lengthOfB;
        return (x, r, _) => gcr.Round(a, multigrid, x, r, enough: size => Math.Sqrt(size.Square) <= goal);
    }

    private Improver Direct()
    {
        var factors = new SparseLu(a, workers, cancellation);
        return (x, r, _) =>
        {
            factors.Solve(r, r);
            TensorPrimitives.Add(x, r, x);
        };
    }
}
