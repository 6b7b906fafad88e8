using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Howard's policy iteration for the MDP that is left when one player is held to a strategy. It finds the same fixed
/// point as Reference's <c>BestResponse</c>, and is fast because each evaluation starts from the last values.
/// </summary>
internal sealed class BestResponse(Sweeps sweeps, PolicyEvaluation evaluation)
{
    /// <summary>A change of this share of the values may be rounding alone.</summary>
    private const double RoundingShare = 8 * Kernel.Roundoff;

    private readonly double[] next = new double[sweeps.Game.StateCount];
    private readonly double[] previous = new double[sweeps.Game.StateCount];

    /// <summary>
    /// Moves v to the fixed point of U_f or U_g, until the residual is below <paramref name="target"/> or at rounding
    /// level. The held strategy, and the opponent's first one, are those of the last sweep.
    /// </summary>
    public void Solve(Player held, double[] v, double target)
    {
        double sign = held.Opponent().Sign();
        evaluation.Solve(sweeps.Game, sweeps.Profile, v, target / 2);
        while (!sweeps.Cancellation.IsCancellationRequested)
        {
            double rounding = RoundingShare * Vectors.Norm(v);
            double residual = sweeps.Against(held, sweeps.Profile, v, next).Norm;
            if (residual <= Math.Max(target, rounding))
            {
                return;
            }

            v.CopyTo(previous, 0);
            next.CopyTo(v, 0);
            evaluation.Solve(sweeps.Game, sweeps.Profile, v, target / 2);

            // Every real improvement raises the opponent's sum of values. Tied strategies do not, and so cannot swap
            // for ever.
            if (sign * Vectors.SumOfDifferences(v, previous) <= rounding)
            {
                return;
            }
        }
    }
}
