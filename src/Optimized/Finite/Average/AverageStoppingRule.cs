using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Decides when an average-reward iteration ends. It has converged when its bounds on the gain meet the tolerance. It
/// gives up when they stall, or when it is proven that there is no single gain.
/// </summary>
internal sealed class AverageStoppingRule(Sweeps sweeps, GameOptions options)
    : StoppingRule<GainIterate>(options.MaxIterations, sweeps.Cancellation)
{
    /// <summary>The iterations that <c>auto</c> and the policy methods get to narrow the bounds.</summary>
    private const int PatienceOfPolicySteps = 16;

    private readonly GainStall stall = new(
        options.OnlySweeps ? GainStall.PatienceOfSweeps(sweeps.Game.StateCount) : PatienceOfPolicySteps
    );

    protected override bool HasConverged(GainIterate iterate) => iterate.Bounds.Meet(options.Tolerance);

    protected override Stop? ReasonToGiveUp(int n, GainIterate iterate)
    {
        if (LooksForSeveralGains(n, iterate) && SeveralGains.Prove(sweeps, iterate.W, iterate.Bounds) is { } several)
        {
            return several;
        }

        return stall.ReasonToGiveUp(n, iterate.Bounds.Width, iterate.Best.Width, iterate.Best.RoundingWidth);
    }

    /// <summary>
    /// A look costs several sweeps. Policy steps take one when they fail to halve the bounds, and the sweeping methods
    /// ever more rarely.
    /// </summary>
    private bool LooksForSeveralGains(int n, GainIterate iterate)
    {
        if (iterate.TakesPolicySteps)
        {
            return iterate.Bounds.Width > stall.Record / 2;
        }

        return options.OnlySweeps && int.IsPow2(n);
    }
}
