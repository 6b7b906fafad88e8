using System.Numerics.Tensors;
using static StochasticGames.Optimized.Vectors;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>Restarted GCR, which minimizes the residual and allows a preconditioner that changes from step to step, as a K-cycle does.</summary>
internal sealed class Gcr(int n, Workers workers, CancellationToken cancellation)
{
    private const int Restart = 10;

    private readonly double[]?[] directions = new double[Restart][], products = new double[Restart][];
    private double[]? residual;

    /// <summary>Improves x as a solution of Ax = b.</summary>
    /// <returns>Whether ‖r‖∞ reached the target. It gives up when a round of steps fails to halve ‖r‖₂.</returns>
    public bool Solve(CsrMatrix a, AggregationMultigrid preconditioner, double[] b, double[] x, double target)
    {
        double[] r = residual ??= new double[n];
        a.Residual(b, x, r, workers);
        for (double before = double.PositiveInfinity; Dot(r, r) is var square && square < before / 4; before = square)
        {
            Round(preconditioner, x, r, target);
        }

        return Norm(r) <= target || cancellation.IsCancellationRequested;
    }

    /// <summary>The steps up to a restart. Moves x, and its residual r with it.</summary>
    public void Round(AggregationMultigrid preconditioner, double[] x, double[] r, double target)
    {
        for (int k = 0; k < Restart && Norm(r) > target && !cancellation.IsCancellationRequested; k++)
        {
            double[] z = directions[k] ??= new double[n], w = products[k] ??= new double[n];
            preconditioner.Apply(r, z, w);
            for (int j = 0; j < k; j++)
            {
                double overlap = Dot(products[j], w);
                TensorPrimitives.MultiplyAddEstimate(products[j], -overlap, w, w);
                TensorPrimitives.MultiplyAddEstimate(directions[j], -overlap, z, z);
            }

            double scale = 1 / Math.Sqrt(Dot(w, w));
            if (!double.IsFinite(scale) || scale == 0)
            {
                return;
            }

            TensorPrimitives.Multiply(w, scale, w);
            TensorPrimitives.Multiply(z, scale, z);
            double step = Dot(w, r);
            TensorPrimitives.MultiplyAddEstimate(z, step, x, x);
            TensorPrimitives.MultiplyAddEstimate(w, -step, r, r);
        }
    }
}
