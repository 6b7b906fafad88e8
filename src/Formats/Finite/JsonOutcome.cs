using StochasticGames.Finite;
using StochasticGames.Formats.Json;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>
/// Reads what one pair of actions does in a <see cref="JsonState"/>: an entry of "reward" and one of "next".
/// </summary>
internal readonly struct JsonOutcome(GameDraft draft, int state, int max, int min)
{
    private string Place => draft.Describe(state, max, min);

    /// <param name="reward">A number.</param>
    /// <param name="next">A state's name, or a map from names to probabilities.</param>
    public void Add(JsonValue reward, JsonValue next)
    {
        draft.AddOutcome(state, max, min, Number(reward, "the reward", IndexedGameBuilder.RewardFault), next.Line);
        if (next.IsMap)
        {
            AddTransitions(next);
        }
        else
        {
            draft.AddTransition(Successor(next), probability: 1);
        }
    }

    private void AddTransitions(JsonValue map)
    {
        HashSet<int> seen = [];
        foreach ((JsonValue key, JsonValue probability) in map.Entries("'next'"))
        {
            int successor = Successor(key);
            if (!seen.Add(successor))
            {
                throw Refusal(key, "this next state is given twice");
            }

            draft.AddTransition(successor, Number(probability, "a probability", IndexedGameBuilder.ProbabilityFault));
        }

        if (seen.Count == 0 && !draft.Rules.Substochastic)
        {
            throw Refusal(map, "there is no next state; if that ends the game, declare it substochastic");
        }
    }

    private double Number(JsonValue given, string what, Func<double, string?> faultOf)
    {
        if (!given.TryNumber(out double value))
        {
            throw given.NotANumber($"{Place}: {what}");
        }

        if (faultOf(value) is { } fault)
        {
            throw Refusal(given, fault);
        }

        return value;
    }

    private int Successor(JsonValue given)
    {
        if (given.IsList || given.IsNull)
        {
            throw Refusal(given, "the next state must be a name, or probabilities in { }");
        }

        string name = given.Name("a next state");
        int successor = draft.States.Find(name);
        if (successor == NameTable.None)
        {
            string suggestion = Spelling.Suggestion(name, draft.States.Names);
            throw Refusal(given, $"there is no state {Wording.Quote(name)}{suggestion}");
        }

        return successor;
    }

    private InvalidInputException Refusal(JsonValue at, string cause) => at.Refusal($"{Place}: {cause}");
}
