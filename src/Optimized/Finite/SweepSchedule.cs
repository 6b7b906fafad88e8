using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>The order in which each Gauss–Seidel sweep visits the states.</summary>
internal sealed class SweepSchedule
{
    private readonly int[] oddSweeps;
    private readonly int[] evenSweeps;

    public SweepSchedule(MarkovGame game, GameOptions options)
    {
        oddSweeps =
            options.Order == SweepOrder.Flow ? FlowOrder.Of(game) : SweepSequence.Checked(game, options.Sequence);
        evenSweeps = oddSweeps;
        if (options.Order == SweepOrder.Alternating)
        {
            evenSweeps = [.. oddSweeps];
            Array.Reverse(evenSweeps);
        }
    }

    /// <summary>The first sweep is number 1.</summary>
    public int[] OrderOfSweep(int sweep) => int.IsOddInteger(sweep) ? oddSweeps : evenSweeps;
}
