namespace StochasticGames.Finite;

/// <summary>Checks the order in which a user asks a Gauss–Seidel sweep to visit the states.</summary>
internal static class SweepSequence
{
    /// <summary>A copy of <paramref name="sequence"/>, or the states 0, 1, … if there is none.</summary>
    /// <exception cref="InvalidInputException">The sequence does not list each state exactly once.</exception>
    internal static int[] Checked(MarkovGame game, IReadOnlyList<int>? sequence)
    {
        IEnumerable<int> states = Enumerable.Range(0, game.StateCount);
        if (sequence is null)
        {
            return [.. states];
        }

        if (!sequence.Order().SequenceEqual(states))
        {
            throw new InvalidInputException("an order must list each state exactly once");
        }

        return [.. sequence];
    }
}
