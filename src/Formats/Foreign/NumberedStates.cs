using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Foreign;

/// <summary>
/// What the formats of model checkers share: states that count from 0 and come in order, and choices whose names may
/// repeat.
/// </summary>
internal sealed class NumberedStates(GameDraft draft, int count)
{
    /// <summary>The names of the choices in the latest state.</summary>
    private readonly HashSet<string> actionsHere = [];
    private int withoutLines;

    /// <summary>How many states have been declared so far, which is also the number of the next.</summary>
    public int Declared { get; private set; }

    /// <summary>The state that a token names. <paramref name="what"/> names the token in an error.</summary>
    public int Number(Token token, string what)
    {
        int number = token.Count(what, int.MaxValue);
        if (number >= count)
        {
            throw token.Refusal($"there is no state {number}: the file declares {count}");
        }

        return number;
    }

    /// <summary>The draft's id of a state.</summary>
    public int Id(int state) => draft.States.Id(GameNames.Numbered(state));

    /// <summary>
    /// Declares the states up to this one. Those that are passed over have no lines, and are terminal.
    /// </summary>
    public void MoveTo(int state, Token at)
    {
        int latest = Declared - 1;
        if (state < latest)
        {
            throw at.Refusal($"state {state} comes after state {latest}; the lines must be sorted by state");
        }

        withoutLines += Math.Max(0, state - Declared);
        if (withoutLines > Limits.StatesWithoutLines)
        {
            throw at.Refusal($"more than {Limits.StatesWithoutLines} of the declared states have no lines");
        }

        while (Declared <= state && Declared < count)
        {
            draft.Declare(Id(Declared));
            Declared++;
            actionsHere.Clear();
        }
    }

    /// <summary>
    /// The draft's id of a choice. One without a name goes by its number, and one whose name is taken in this state
    /// gets its number added, as in "go#2".
    /// </summary>
    public int Action(string name, int choice)
    {
        string unique = name.Length > 0 ? name : GameNames.Numbered(choice);
        while (!actionsHere.Add(unique))
        {
            unique = $"{unique}#{GameNames.Numbered(choice)}";
        }

        return draft.Actions.Id(unique);
    }
}
