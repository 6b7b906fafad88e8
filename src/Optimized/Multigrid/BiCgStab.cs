using System.Numerics.Tensors;
using static StochasticGames.Optimized.Vectors;

namespace StochasticGames.Optimized.Multigrid;

/// <summary>
/// Van der Vorst's BiCGStab, in his notation, preconditioned on the right. It can break down or wander, so it is
/// restarted from its best point. After a fruitless run the stationary iteration x ← x + M⁻¹r, which converges for an
/// M-matrix, moves that point on.
/// </summary>
internal sealed class BiCgStab(int n, Workers workers, CancellationToken cancellation)
{
    private const int Restarts = 8;

    // Those of the first run. Each restart doubles them.
    private const int FirstPatience = 50;
    private const int FirstStationarySteps = 4;

    /// <summary>
    /// 2³² over the golden ratio. Its multiples modulo 2³² look random, and are the same in every run.
    /// </summary>
    private const uint Scatter = 2654435761;

    private const double RangeOfScatter = 1L << 32;

    private readonly double[] r = new double[n];
    private readonly double[] shadow = new double[n];
    private readonly double[] p = new double[n];
    private readonly double[] v = new double[n];
    private readonly double[] z = new double[n];
    private readonly double[] t = new double[n];
    private readonly double[] trial = new double[n];

    /// <summary>Improves x for at most <paramref name="steps"/> steps. True if ‖b − Ax‖∞ reached the target.</summary>
    public bool Try(CsrMatrix a, IncompleteLu m, double[] b, double[] x, double target, int steps) =>
        Run(a, m, x, Residual(a, b, x), target, steps, patience: steps) <= target;

    /// <summary>Improves x until ‖b − Ax‖∞ reaches the target, or thousands of steps have brought nothing.</summary>
    public void Solve(CsrMatrix a, IncompleteLu m, double[] b, double[] x, double target)
    {
        for (int run = 0; run < Restarts && !cancellation.IsCancellationRequested; run++)
        {
            double before = Residual(a, b, x);
            double after = Run(a, m, x, before, target, steps: int.MaxValue, FirstPatience << run);
            if (after <= target)
            {
                return;
            }

            int stationarySteps = after > before / 2 ? FirstStationarySteps << run : 0;
            for (int step = 0; step < stationarySteps; step++)
            {
                Residual(a, b, x);
                m.Apply(r, z);
                TensorPrimitives.Add(x, z, x);
            }
        }
    }

    private double Residual(CsrMatrix a, double[] b, double[] x)
    {
        a.Multiply(x, r, workers);
        TensorPrimitives.Subtract(b, r, r);
        return Norm(r);
    }

    /// <summary>Iterates from x, whose residual is in r, and leaves in x the point with the least residual.</summary>
    private double Run(CsrMatrix a, IncompleteLu m, double[] x, double best, double target, int steps, int patience)
    {
        x.CopyTo(trial, 0);
        r.CopyTo(p, 0);

        // A residual confined to a few states would make a shadow to which later residuals are orthogonal.
        for (int i = 0; i < n; i++)
        {
            shadow[i] = r[i] + (best * ((uint)i * Scatter / RangeOfScatter));
        }

        double rho = Dot(shadow, r);
        int bestStep = 0;
        for (int step = 0; step < steps && step - bestStep < patience; step++)
        {
            if (!(best > target) || cancellation.IsCancellationRequested)
            {
                break;
            }

            m.Apply(p, z);
            a.Multiply(z, v, workers);
            double alpha = rho / Dot(shadow, v);
            AddMultiple(trial, alpha, z);
            AddMultiple(r, -alpha, v);

            m.Apply(r, z);
            a.Multiply(z, t, workers);
            double square = Dot(t, t);
            double omega = square > 0 ? Dot(t, r) / square : 0;
            AddMultiple(trial, omega, z);
            AddMultiple(r, -omega, t);

            double norm = Norm(r);
            if (norm < best)
            {
                best = norm;
                bestStep = step;
                trial.CopyTo(x, 0);
            }

            double nextRho = Dot(shadow, r);
            double beta = nextRho / rho * (alpha / omega);
            if (!double.IsFinite(beta) || beta == 0)
            {
                break;
            }

            rho = nextRho;
            AddMultiple(p, -omega, v);
            TensorPrimitives.MultiplyAddEstimate(p, beta, r, p);
        }

        return best;
    }
}
