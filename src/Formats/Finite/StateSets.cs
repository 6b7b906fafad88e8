using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>
/// Finds the states that a list such as "goal,(0,1),7" names, by the file's labels and the states' names.
/// </summary>
internal sealed class StateSets(MarkovGame game, Dictionary<string, List<int>> labels)
{
    /// <summary>What PRISM and Storm call the states in which play starts.</summary>
    private const string InitialLabel = "init";

    /// <summary>A misspelt name is compared with no more of the states than this.</summary>
    private const int MostStatesCompared = 100_000;

    private const int MostLabelsShown = 20;

    /// <summary>The states with the label "init", or else the one of that name.</summary>
    public List<int> Initial()
    {
        if (labels.TryGetValue(InitialLabel, out List<int>? labelled))
        {
            return labelled;
        }

        int named = Array.IndexOf(game.Names.States ?? [], InitialLabel);
        return named < 0 ? [] : [named];
    }

    /// <summary>
    /// The labels and states in a list. If the whole list is a name, its commas are part of that name.
    /// </summary>
    public List<string> Names(string list) => Find(list) is null ? Split(list) : [list];

    /// <param name="list">Labels and states, with commas between them.</param>
    /// <param name="option">The option that gave the list, to name it in an error.</param>
    public IEnumerable<int> States(string list, string option) =>
        Names(list).SelectMany(name => Find(name) ?? throw Unknown(name, option));

    /// <summary>Splits at the commas that are not inside brackets, as those of a valuation such as (0,1) are.</summary>
    private static List<string> Split(string list)
    {
        List<string> parts = [];
        int start = 0;
        int depth = 0;
        for (int i = 0; i < list.Length; i++)
        {
            if (list[i] == '(')
            {
                depth++;
            }
            else if (list[i] == ')')
            {
                depth--;
            }
            else if (list[i] == ',' && depth == 0)
            {
                parts.Add(list[start..i].Trim());
                start = i + 1;
            }
        }

        parts.Add(list[start..].Trim());
        return parts;
    }

    private static bool IsValuation(string label) => label.StartsWith('(');

    private List<int>? Find(string name)
    {
        if (labels.TryGetValue(name, out List<int>? members))
        {
            return members;
        }

        return FloatNames.Find(game, name) is { } state ? [state] : null;
    }

    private InvalidInputException Unknown(string name, string option) =>
        new($"{option}: there is no label or state {Wording.Quote(name)}{Hint(name)}");

    private string Hint(string name)
    {
        int compared = Math.Min(game.StateCount, MostStatesCompared);
        IEnumerable<string> stateNames = Enumerable.Range(0, compared).Select(game.StateName);
        string suggestion = Spelling.Suggestion(name, labels.Keys.Concat(stateNames));
        if (suggestion.Length > 0)
        {
            return suggestion;
        }

        string[] shown = [.. labels.Keys.Where(label => !IsValuation(label)).Take(MostLabelsShown)];
        return shown.Length > 0 ? $"; the labels are: {Wording.Printable(string.Join(", ", shown))}" : "";
    }
}
