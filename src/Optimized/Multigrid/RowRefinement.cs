using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StochasticGames.Linear;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// ‖b − Ax‖₂ sees only the largest rows: with a penalty of 10³⁰ in one, any x passes for the others. This holds each
/// row to the size of its own terms, and solves for the residuals that are left, with each row divided by its diagonal.
/// </summary>
internal sealed class RowRefinement(CsrMatrix a, double[] b, RowScale scale, Workers workers)
{
    /// <summary>
    /// A residual below this share of its row's terms is rounding, and would hide those of smaller rows.
    /// </summary>
    private const double Rounding = 64 * Kernel.Roundoff;

    private readonly double[] inverse = a.InverseDiagonal();
    private readonly double[] left = new double[a.Rows];

    public LinearSolution Refine(LinearSolution first, LinearOptions options)
    {
        double[] x = [.. first.Values];
        if (RowsHold(x))
        {
            return first;
        }

        CsrMatrix scaled = Scaled();
        LinearOptions inner = RowScale.ForCorrection(options);
        int iterations = first.Iterations;
        Stop? stop = null;
        while (stop is null && iterations < options.MaxIterations)
        {
            LinearSolution correction = LinearSolver.Solve(scaled, [.. left], inner, workers, workers.Cancellation);
            TensorPrimitives.Add(x, correction.Values.AsSpan(), x);
            iterations++;
            options.Observer?.Invoke(new Iterate(iterations, Residual(x), double.PositiveInfinity, x));
            double before = Vectors.Norm(left);
            bool rowsHold = RowsHold(x);
            stop = RowScale.After(correction, rowsHold, gained: Vectors.Norm(left) < before / 2);
        }

        return RowScale.Result(stop ?? Stop.IterationLimit(iterations), iterations, Residual(x), options.Tolerance, x);
    }

    /// <summary>Sets the residuals that are left. Returns whether each is within what its row allows.</summary>
    [MethodImpl(Kernel.Hot)]
    private bool RowsHold(double[] x)
    {
        bool hold = true;
        for (int i = 0; i < a.Rows; i++)
        {
            double residual = b[i];
            double terms = Math.Abs(b[i]);
            for (int t = a.Start[i]; t < a.Start[i + 1]; t++)
            {
                double term = a.Values.At(t) * x.At(a.Columns.At(t));
                residual -= term;
                terms += Math.Abs(term);
            }

            left[i] = Math.Abs(residual) <= Rounding * terms ? 0 : residual * inverse[i];
            hold &= Math.Abs(left[i]) <= scale.Allowance(terms * Math.Abs(inverse[i]));
        }

        return hold;
    }

    private CsrMatrix Scaled()
    {
        double[] values = new double[a.EntryCount];
        for (int i = 0; i < a.Rows; i++)
        {
            for (int t = a.Start[i]; t < a.Start[i + 1]; t++)
            {
                values[t] = a.Values[t] * inverse[i];
            }
        }

        return new CsrMatrix(a.Rows, a.Start, a.Columns, values);
    }

    private double Residual(double[] x)
    {
        double[] r = new double[a.Rows];
        a.Residual(b, x, r, workers.Uncancellable);
        double largest = Vectors.Norm(b);
        double[] unit = [.. b.Select(entry => entry / largest)];
        TensorPrimitives.Divide(r, largest, r);
        return Math.Sqrt(Vectors.Dot(r, r) / Vectors.Dot(unit, unit));
    }
}
