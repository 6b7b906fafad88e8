using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>The order of the states in each Gauss–Seidel sweep. Section I of Kushner suggests the choices.</summary>
internal sealed class SweepSchedule(MarkovGame game, GameOptions options)
{
    private int[]? forwards;

    /// <summary>Refuses a sequence that does not list each state once, without waiting for the first sweep.</summary>
    public void Check()
    {
        if (options.Order != SweepOrder.Flow)
        {
            SweepSequence.Checked(game, options.Sequence);
        }
    }

    /// <summary>The order of sweep 1, 2, ….</summary>
    public int[] OrderOf(int sweep)
    {
        forwards ??= Forwards();
        int[] order = [.. forwards];
        if (options.Order == SweepOrder.Alternating && int.IsEvenInteger(sweep))
        {
            Array.Reverse(order);
        }

        return order;
    }

    private int[] Forwards()
    {
        if (options.Order == SweepOrder.Flow)
        {
            return FlowOrder.Of(game);
        }

        return SweepSequence.Checked(game, options.Sequence);
    }
}
