using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static StochasticGames.Optimized.Vectors;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// Restarted GCR, which minimizes the residual and allows a preconditioner that changes from step to step, as a K-cycle
/// does. Only the products wₖ = Azₖ are orthogonalized; the directions zₖ are combined once, at the restart (Notay,
/// 2010).
/// </summary>
/// <remarks>
/// z₀ is always the constant. It is a Markov chain's slowest error, which aggregation gets wrong where the chain
/// drifts.
/// </remarks>
internal sealed class Gcr(int n, Workers workers, CancellationToken cancellation)
{
    private const int StepsPerRound = 10;

    /// <summary>A round is idle unless it takes ‖r‖₂² below this share of its record, and so halves ‖r‖₂.</summary>
    private const double Progress = 0.25;

    private const int MostIdleRounds = 2;

    /// <summary>Early restarts go on for as long as each leaves no more than this share of ‖r‖₂².</summary>
    private const double ProgressOfEarlyRestart = 1.0 / 16;

    private readonly double[]?[] directions = new double[StepsPerRound + 1][];
    private readonly double[]?[] products = new double[StepsPerRound + 1][];
    private double[]? residual;
    private Size size;

    /// <summary>
    /// If a chain drifts into one state, a residual there weighs as much as one everywhere, and every way to the
    /// solution leads over a larger ‖r‖₂. The constant is then spent on keeping that row's residual at 0.
    /// </summary>
    private int? anchor;

    /// <summary>Restarting early saves memory traffic, for as long as convergence allows it.</summary>
    private int stepsToRestart = StepsPerRound / 2;

    /// <summary>w₀ = A·1.</summary>
    private double[] RowSums => products[0]!;

    /// <summary>Improves x as a solution of Ax = b.</summary>
    /// <returns>Whether ‖r‖∞ reached the target. It gives up when two rounds in a row fail to halve ‖r‖₂.</returns>
    public bool Solve(CsrMatrix a, AggregationMultigrid preconditioner, double[] b, double[] x, double target)
    {
        double[] r = residual ??= new double[n];
        a.Residual(b, x, r, workers);
        anchor = null;
        var squares = new StallWatch(Progress);
        int rounds = 0;
        squares.Restart(rounds, Dot(r, r));
        while (squares.IdleIterations < MostIdleRounds && Norm(r) > target && !cancellation.IsCancellationRequested)
        {
            Round(a, preconditioner, x, r, enough: size => size.Largest <= target);
            rounds++;
            squares.Note(rounds, Dot(r, r));
            if (squares.IdleIterations > 0 && anchor is null && TryAnchor(preconditioner, r))
            {
                squares.Restart(rounds, double.PositiveInfinity);
            }
        }

        return Norm(r) <= target || cancellation.IsCancellationRequested;
    }

    /// <summary>Up to ten steps, until the residual is small enough. Moves x, and its residual r with it.</summary>
    public void Round(CsrMatrix a, AggregationMultigrid preconditioner, double[] x, double[] r, Func<Size, bool> enough)
    {
        a.RowSums(products[0] ??= NewVector(), workers);
        size = new Size(Dot(r, r), Norm(r));
        for (int taken = 0; taken < StepsPerRound && !IsDone(); taken += stepsToRestart)
        {
            double before = size.Square;
            UpToRestart(preconditioner, x, r, IsDone);
            if (size.Square > ProgressOfEarlyRestart * before)
            {
                stepsToRestart = StepsPerRound;
            }
        }

        bool IsDone() => enough(size) || cancellation.IsCancellationRequested;
    }

    private double[] NewVector() => GC.AllocateUninitializedArray<double>(n);

    /// <summary>Anchors the row with the largest residual, if a constant can move that residual.</summary>
    private bool TryAnchor(AggregationMultigrid preconditioner, double[] r)
    {
        int peak = TensorPrimitives.IndexOfMaxMagnitude<double>(r);
        if (peak >= 0 && RowSums[peak] > 0)
        {
            preconditioner.Anchor(peak);
            anchor = peak;
        }

        return anchor is not null;
    }

    private void UpToRestart(AggregationMultigrid preconditioner, double[] x, double[] r, Func<bool> isDone)
    {
        Projection constant = Orthogonalize(0, [], r);
        List<Step> steps = [new Step(Overlaps: [], constant.Square, LengthAlongConstant(constant, r))];
        size = Subtract(r, steps[0].Length, RowSums);
        for (int k = 1; k <= stepsToRestart && !isDone(); k++)
        {
            double[] z = directions[k] ??= NewVector();
            double[] w = products[k] ??= NewVector();
            preconditioner.Apply(r, z, w);

            // With an anchor, w₀ serves to make w vanish there, and is not projected out.
            double anchored = anchor is { } row ? w[row] / RowSums[row] : 0;
            if (anchored != 0)
            {
                Subtract(w, anchored, RowSums);
            }

            double[] overlaps = InnerProducts(k);
            for (int j = 0; j < k; j++)
            {
                bool isProjectedOut = steps[j].Square > 0 && (j > 0 || anchor is null);
                overlaps[j] = isProjectedOut ? overlaps[j] / steps[j].Square : 0;
            }

            Projection projection = Orthogonalize(k, overlaps, r);
            double length = projection.Along / projection.Square;
            if (!double.IsFinite(length))
            {
                break;
            }

            overlaps[0] += anchored;
            steps.Add(new Step(overlaps, projection.Square, length));
            size = Subtract(r, length, w);
        }

        Combine(steps, x);
    }

    private double LengthAlongConstant(Projection constant, double[] r)
    {
        if (anchor is { } row)
        {
            return r[row] / RowSums[row];
        }

        return constant.Square > 0 ? constant.Along / constant.Square : 0;
    }

    /// <summary>wⱼ·wₖ for each j &lt; k.</summary>
    private double[] InnerProducts(int k) =>
        workers.Reduce(
            n,
            (long)n * k,
            (_, first, end) =>
                Array.ConvertAll(products[..k], w => Dot(w.AsSpan(first..end), products[k].AsSpan(first..end))),
            (a, b) => [.. a.Zip(b, (x, y) => x + y)]
        );

    /// <summary>wₖ −= Σ overlapⱼ wⱼ. Each chunk is measured while it is in the cache.</summary>
    private Projection Orthogonalize(int k, double[] overlaps, double[] r) =>
        workers.Reduce(
            n,
            (long)n * (k + 2),
            [MethodImpl(Kernel.Hot)]
            (_, first, end) =>
            {
                Span<double> w = products[k].AsSpan(first..end);
                for (int j = 0; j < k; j++)
                {
                    AddMultiple(w, -overlaps[j], products[j].AsSpan(first..end));
                }

                return new Projection(Dot(w, w), Dot(w, r.AsSpan(first..end)));
            },
            (a, b) => new Projection(a.Square + b.Square, a.Along + b.Along)
        );

    /// <summary>y −= factor·w, and the size of the result.</summary>
    private Size Subtract(double[] y, double factor, double[] w) =>
        workers.Reduce(
            n,
            2L * n,
            [MethodImpl(Kernel.Hot)]
            (_, first, end) =>
            {
                Span<double> part = y.AsSpan(first..end);
                AddMultiple(part, -factor, w.AsSpan(first..end));
                return new Size(Dot(part, part), Norm(part));
            },
            (a, b) => new Size(a.Square + b.Square, Math.Max(a.Largest, b.Largest))
        );

    /// <summary>x += Σ cₖzₖ, where c solves the unit triangle of the overlaps for the steps' lengths.</summary>
    private void Combine(List<Step> steps, double[] x)
    {
        double[] c = [.. steps.Select(step => step.Length)];
        for (int k = c.Length - 1; k > 0; k--)
        {
            AddMultiple(c.AsSpan(0, k), -c[k], steps[k].Overlaps);
        }

        workers.For(n, (long)n * c.Length, (_, first, end) =>
        {
            Span<double> part = x.AsSpan(first..end);
            TensorPrimitives.Add(part, c[0], part);
            for (int k = 1; k < c.Length; k++)
            {
                AddMultiple(part, c[k], directions[k].AsSpan(first..end));
            }
        });
    }

    /// <summary>‖r‖₂² and ‖r‖∞.</summary>
    internal readonly record struct Size(double Square, double Largest);

    /// <summary>w·w and w·r.</summary>
    private readonly record struct Projection(double Square, double Along);

    /// <param name="Overlaps">What was taken from wₖ of each earlier product.</param>
    /// <param name="Square">wₖ·wₖ after that.</param>
    /// <param name="Length">The multiple of wₖ that was taken from r.</param>
    private readonly record struct Step(double[] Overlaps, double Square, double Length);
}
