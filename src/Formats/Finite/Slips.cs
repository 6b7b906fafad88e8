using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>Gathers the warnings about names that look like slips, such as "Old" beside "old".</summary>
internal static class Slips
{
    /// <summary>For a format that declares its states, so that only its declarations can be slips.</summary>
    public static List<string> AmongDeclaredNames(GameDraft draft) =>
        [.. new StateSlips(draft).Twins(), .. ActionSlips.Find(draft)];

    /// <summary>For a table that has been read, in which any new name makes a new state.</summary>
    public static List<string> InATable(GameDraft draft, TableReader rows)
    {
        List<string> doubts = [];
        if (rows.TrimmedName is { } trimmed)
        {
            doubts.Add(trimmed);
        }

        var states = new StateSlips(draft);
        doubts.AddRange(states.Twins());
        doubts.AddRange(ActionSlips.Find(draft));
        doubts.AddRange(ActionSlips.Blanks(draft));
        doubts.AddRange(states.Typos());
        doubts.AddRange(states.ErrorValues());
        return doubts;
    }
}
