using StochasticGames.Linear;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Multigrid;

/// <summary>
/// ‖b − Ax‖₂ sees only the largest rows: with a penalty of 10³⁰ in one, any x passes for the others. This holds each
/// row to the size of its own terms, and solves for the residuals that are left, with each row divided by its diagonal.
/// </summary>
internal sealed class RowRefinement(Matrix a, double[] b, RowScale scale)
{
    /// <summary>
    /// A residual below this share of its row's terms is rounding, and would hide those of smaller rows.
    /// </summary>
    private const double Rounding = 64 * Roundoff;

    public LinearSolution Refine(LinearSolution first, LinearOptions options)
    {
        LinearSolution last = first;
        try
        {
            double[] x = [.. first.Values];
            if (RowsHold(x))
            {
                return first;
            }

            var scaled = new Matrix(a.Size, a.Indices.Select(OverDiagonal), a.Cancellation);
            LinearOptions inner = RowScale.ForCorrection(options);
            Stop? stop = null;
            while (stop is null && last.Iterations < options.MaxIterations)
            {
                double[] left = Left(x);
                LinearSolution correction = LinearSolver.Solve(scaled, left, inner, a.Cancellation);
                x = Plus(x, [.. correction.Values]);
                double residual = Length(a.Residual(b, x)) / Length(b);
                last = last with { Iterations = last.Iterations + 1, Residual = residual, Values = [.. x] };
                options.Observer?.Invoke(new Iterate(last.Iterations, residual, double.PositiveInfinity, x));
                stop = RowScale.After(correction, RowsHold(x), gained: Norm(Left(x)) < Norm(left) / 2);
            }

            stop ??= Stop.IterationLimit(last.Iterations);
            return RowScale.Result(stop, last.Iterations, last.Residual, options.Tolerance, x);
        }
        catch (OperationCanceledException) when (a.Cancellation.IsCancellationRequested)
        {
            return last with { Status = Stop.Cancelled.Status, Reason = Stop.Cancelled.Reason };
        }
    }

    private IEnumerable<(int Column, double Value)> OverDiagonal(int i) =>
        a.Rows[i].Select(entry => (entry.Column, entry.Value / a.Diagonal[i]));

    private bool RowsHold(double[] x)
    {
        double[] left = Left(x);
        return a.Indices.All(i => Math.Abs(left[i]) <= scale.Allowance(Terms(i, x) / Math.Abs(a.Diagonal[i])));
    }

    /// <summary>Each residual over its diagonal, or 0 if it is rounding.</summary>
    private double[] Left(double[] x)
    {
        double[] left = a.Residual(b, x);
        foreach (int i in a.Indices)
        {
            bool isRounding = Math.Abs(left[i]) <= Rounding * Terms(i, x);
            left[i] = isRounding ? 0 : left[i] / a.Diagonal[i];
        }

        return left;
    }

    /// <summary>|bᵢ| + Σⱼ |aᵢⱼ xⱼ|.</summary>
    private double Terms(int i, double[] x) =>
        Math.Abs(b[i]) + a.Rows[i].Sum(entry => Math.Abs(entry.Value * x[entry.Column]));
}
