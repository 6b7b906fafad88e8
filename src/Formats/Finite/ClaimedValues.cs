using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>The values of an answer that goes by name. Each state must be given exactly one.</summary>
internal sealed class ClaimedValues(MarkovGame game)
{
    private readonly double?[] values = new double?[game.StateCount];

    /// <summary>Returns the state that has this name. An error has no place, which the caller gives it.</summary>
    public int Store(string name, double value)
    {
        if (FloatNames.Find(game, name) is not { } state)
        {
            string suggestion = Spelling.Suggestion(name, Enumerable.Range(0, game.StateCount).Select(game.StateName));
            throw new InvalidInputException($"the game has no state {Wording.Quote(name)}{suggestion}");
        }

        if (values[state] is not null)
        {
            throw new InvalidInputException($"state {Wording.Quote(name)} is given twice");
        }

        values[state] = value;
        return state;
    }

    public double[] Complete()
    {
        double[] complete = new double[values.Length];
        for (int state = 0; state < values.Length; state++)
        {
            complete[state] = values[state]
                ?? throw new InvalidInputException(
                    $"there is no value for state {Wording.Quote(game.StateName(state))}"
                );
        }

        return complete;
    }
}
