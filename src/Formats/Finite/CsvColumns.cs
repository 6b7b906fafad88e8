using StochasticGames.Formats.Foreign;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>Where the fields stand in a table with one transition a line. <see cref="CsvGame"/> has samples.</summary>
internal sealed class CsvColumns
{
    private static readonly string[] OwnTitles =
    [
        "state",
        "action",
        "max_action",
        "min_action",
        "next_state",
        "probability",
        "reward",
    ];
    private static readonly string[] CraamTitles = ["idstatefrom", "idaction", "idstateto", "idoutcome"];
    private static readonly string[] RateTitles = ["rate", "transition_rate", "intensity"];

    public CsvColumns(TableHeader header)
    {
        // A misspelt title still tells the kind of table, so that the error names the right column.
        IsCraam = !header.Has("state") && HasTitleNear(header, "idstatefrom", "idstateto");
        bool hasTwoPlayers = !IsCraam && HasTitleNear(header, "max_action", "min_action");
        if (hasTwoPlayers && header.Optional("action") is { } action)
        {
            throw header.Refusal("give either 'action', or 'max_action' and 'min_action', not both", action);
        }

        RefuseRates(header);
        if (IsCraam)
        {
            State = header.Required("idstatefrom");
            MaxAction = header.Required("idaction");
            NextState = header.Required("idstateto");
        }
        else
        {
            State = header.Required("state");
            MaxAction = header.Required(hasTwoPlayers ? "max_action" : "action");
            MinAction = hasTwoPlayers ? header.Required("min_action") : null;
            NextState = header.Required("next_state");
        }

        Probability = header.Required("probability");
        Reward = header.Required("reward");
        Outcome = IsCraam ? header.Optional("idoutcome") : null;
    }

    /// <summary>Those by which any table of a game is known. The last is sGameSolver's.</summary>
    public static string[] Titles { get; } = [.. OwnTitles, .. CraamTitles, "to_state"];

    public bool IsCraam { get; }

    public int State { get; }

    /// <summary>In an MDP, the only player's action.</summary>
    public int MaxAction { get; }

    /// <summary>Null in an MDP.</summary>
    public int? MinAction { get; }

    public int NextState { get; }

    public int Probability { get; }

    public int Reward { get; }

    /// <summary>CRAAM's idoutcome, if there is one.</summary>
    public int? Outcome { get; }

    public int?[] Used() => [State, MaxAction, MinAction, NextState, Probability, Reward, Outcome];

    private static bool HasTitleNear(TableHeader header, params string[] names) =>
        header.Titles.Any(title => Spelling.Nearest(title, names) is not null);

    private static void RefuseRates(TableHeader header)
    {
        if (RateTitles.Max(header.Optional) is { } rates && !header.Has("probability"))
        {
            throw header.Refusal(Unsolvable.ContinuousTime, rates);
        }
    }
}
