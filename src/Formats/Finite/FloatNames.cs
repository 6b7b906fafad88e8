using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>
/// A data frame may hold one column of states as whole numbers and the other as floats, and then writes the state 1 as
/// "1" in one and "1.0" in the other. A next state without lines is therefore the state with lines that has its number.
/// </summary>
internal static class FloatNames
{
    /// <summary>To be called while the states without lines are not yet declared.</summary>
    public static void Merge(GameDraft draft)
    {
        IReadOnlyList<string> names = draft.States.Names;
        int[] withoutLines = [.. Enumerable.Range(0, names.Count).Where(state => !draft.IsDeclared(state))];
        Dictionary<int, int> meant = Meant(draft, withoutLines);
        if (meant.Count == 0)
        {
            return;
        }

        (int example, int itsState) = meant.First();
        draft.Warnings.Add(
            $"the next state {Wording.Quote(names[example])} is read as the state {Wording.Quote(names[itsState])}"
                + (meant.Count > 1 ? ", and likewise the other whole numbers" : "")
        );
        if (NameKey.WholeNumber(names[example]) is not null)
        {
            NameTerminalsLikeTheRest(draft, withoutLines, meant);
        }

        foreach (ref int next in draft.Successors.From(0))
        {
            next = meant.GetValueOrDefault(next, next);
        }
    }

    /// <summary>The state with this name, or else the one whose whole number it writes as a float.</summary>
    public static int? Find(MarkovGame game, string name)
    {
        int state = game.IndexOf(name);
        if (state < 0 && name.Contains('.') && NameKey.WholeNumber(name) is { } digits)
        {
            state = game.IndexOf(digits);
        }

        return state >= 0 ? state : null;
    }

    /// <summary>For each state without lines that has a twin with lines, that twin.</summary>
    private static Dictionary<int, int> Meant(GameDraft draft, int[] withoutLines)
    {
        IReadOnlyList<string> names = draft.States.Names;
        Dictionary<int, int> meant = [];
        if (!names.Any(name => NameKey.WholeNumber(name) is not null) || names.Any(IsPair))
        {
            return meant;
        }

        Dictionary<string, int> writtenAsFloats = [];
        foreach (int state in draft.Order)
        {
            if (NameKey.WholeNumber(names[state]) is { } digits)
            {
                writtenAsFloats.TryAdd(digits, state);
            }
        }

        foreach (int state in withoutLines)
        {
            string? digits = NameKey.WholeNumber(names[state]);
            int twin = digits is null
                ? writtenAsFloats.GetValueOrDefault(names[state], NameTable.None)
                : draft.States.Find(digits);
            if (twin != NameTable.None && draft.IsDeclared(twin))
            {
                meant[state] = twin;
            }
        }

        return meant;
    }

    /// <summary>
    /// Beside a name such as "1.1" or "1,2", the name "1.0" may be a part of the state 1, or a pair of numbers.
    /// </summary>
    private static bool IsPair(string name)
    {
        int mark = name.AsSpan().IndexOfAny('.', ',');
        return mark > 0
            && NameKey.IsDigits(name.AsSpan(0, mark))
            && NameKey.IsDigits(name.AsSpan(mark + 1))
            && NameKey.WholeNumber(name) is null;
    }

    /// <summary>Where the next state "1.0" is the state "1", a terminal "7.0" is named "7".</summary>
    private static void NameTerminalsLikeTheRest(GameDraft draft, int[] withoutLines, Dictionary<int, int> meant)
    {
        foreach (int state in withoutLines)
        {
            if (NameKey.WholeNumber(draft.States.Names[state]) is { } digits)
            {
                meant.TryAdd(state, draft.States.Id(digits));
            }
        }
    }
}
