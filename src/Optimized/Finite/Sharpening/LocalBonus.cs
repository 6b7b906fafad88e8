using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Finite;

/// <summary>A δ for each state, which follows the rounding of the moves that could be best there.</summary>
internal sealed class LocalBonus(double[] least) : Bonus
{
    /// <summary>A bonus this far above its aim is left over from a policy that paid a penalty.</summary>
    private const double Stale = 1000;

    /// <summary>What one linear solve can take off a residual, even on a slow chain.</summary>
    private const double Reduction = 1e-10;

    private readonly double[] delta = [.. least];
    private readonly double[] rewards = new double[least.Length];
    private readonly double[] correction = new double[least.Length];

    /// <summary>How many linear systems have been solved.</summary>
    public int Evaluations { get; private set; }

    public override double this[int state] => delta[state];

    public override void Reset() => least.CopyTo(delta, 0);

    /// <summary>
    /// Iterative refinement that leaves out the residuals which are small enough for their own state. The solvers work
    /// in the maximum norm, so the rounding in large values would otherwise hide the error in small ones.
    /// </summary>
    public override void Evaluate(PolicyEvaluation evaluation, double[] d)
    {
        evaluation.Chain.Rewards.CopyTo(rewards, 0);
        double earlier = double.PositiveInfinity;
        while (true)
        {
            double largest = KeepLargeResiduals(evaluation.Chain, d);
            if (!(largest > 0 && largest < earlier / 2))
            {
                return;
            }

            earlier = largest;
            Array.Clear(correction);
            evaluation.Solve(correction, Math.Max(Reduction * largest, ResidualShare * delta.Min() / 2));
            Vectors.AddMultiple(d, factor: 1, correction);
            Evaluations++;
        }
    }

    public override bool Refit(TotalGuarantee guarantee, double[] d)
    {
        double[] rounding = guarantee.RoundingOfBestMoves();
        if (Fits(rounding))
        {
            return false;
        }

        for (int state = 0; state < delta.Length; state++)
        {
            delta[state] = Aim(state, rounding);
        }

        return true;
    }

    private bool Fits(double[] rounding)
    {
        for (int state = 0; state < delta.Length; state++)
        {
            if (delta[state] < LeastOverRounding * rounding[state] || delta[state] > Stale * Aim(state, rounding))
            {
                return false;
            }
        }

        return true;
    }

    private double Aim(int state, double[] rounding) => Math.Max(least[state], AimOverRounding * rounding[state]);

    /// <summary>
    /// Makes the chain's rewards r + Pd − d where that is too large, and 0 elsewhere. Returns the largest.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private double KeepLargeResiduals(PolicyChain chain, double[] d)
    {
        double largest = 0;
        for (int state = 0; state < d.Length; state++)
        {
            double residual = rewards[state] - d[state];
            double size = Math.Abs(rewards[state]) + Math.Abs(d[state]);
            for (int t = chain.Start[state]; t < chain.Start[state + 1]; t++)
            {
                double term = chain.Weights[t] * d[chain.Columns[t]];
                residual += term;
                size += Math.Abs(term);
            }

            double rounding = (chain.Start[state + 1] - chain.Start[state] + 2) * Kernel.Roundoff * size;
            bool matters = Math.Abs(residual) > Math.Max(ResidualShare * delta[state], rounding);
            chain.Rewards[state] = matters ? residual : 0;
            largest = Math.Max(largest, Math.Abs(chain.Rewards[state]));
        }

        return largest;
    }
}
