using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>Reads a table with one transition a line.</summary>
internal sealed class CsvGame
{
    private static readonly string[] Columns = ["state", "action", "max_action", "min_action", "next_state", "probability", "reward"];

    /// <summary>What spreadsheets and data frames call their row numbers, folded.</summary>
    private static readonly string[] IndexTitles = ["", "index", "id", "row", "unnamed0"];

    private readonly TableHeader header;
    private readonly GameDraft draft;
    private readonly int state, maxAction, minAction, nextState, probability, reward;

    private CsvGame(TableHeader header, GameFileOptions options)
    {
        this.header = header;
        bool twoPlayers = header.Titles.Any(title => Spelling.Nearest(title, ["max_action", "min_action"]) is not null);
        if (twoPlayers && header.IndexOf("action") is >= 0 and var action)
        {
            throw new InvalidInputException("give either 'action', or 'max_action' and 'min_action', not both", null, header.Line, action + 1);
        }

        (state, maxAction, minAction) = (header.Required("state"), header.Required(twoPlayers ? "max_action" : "action"), twoPlayers ? header.Required("min_action") : -1);
        (nextState, probability, reward) = (header.Required("next_state"), header.Required("probability"), header.Required("reward"));
        draft = new GameDraft(GameFile.Rules(new GameRules(), options));
        draft.Warnings.AddRange(header.Titles
            .Where(title => !Columns.Concat(IndexTitles).Any(known => Spelling.Fold(known) == Spelling.Fold(title)))
            .Select(title => $"the column {Wording.Quote(title)} is ignored"));
    }

    public static GameDraft Read(InputFile file, string head, GameFileOptions options)
    {
        TableHeader header = TableHeader.Find(head, Columns) ?? throw new InvalidInputException(
            "this is neither a JSON game nor a table with the header state,action,next_state,probability,reward");
        var game = new CsvGame(header, options);
        using var rows = new TableReader(file, header);
        while (rows.MoveNext())
        {
            game.AddTransition(rows);
        }

        game.DeclareTerminalStates();
        return game.draft;
    }

    private void AddTransition(TableReader row)
    {
        int from = draft.States.Id(Name(row, state)), max = Action(row, maxAction), min = minAction < 0 ? NameTable.None : Action(row, minAction);
        draft.AddRewardedTransition(from, max, min, draft.States.Id(Name(row, nextState)), Number(probability), Number(reward), row.Line);

        double Number(int column) => row.TryNumber(column, out double value) ? value : throw new InvalidInputException(
            $"{draft.Describe(from, max, min)}: the {(column == reward ? "reward" : "probability")} "
            + (row.Field(column).IsEmpty ? "is missing" : $"{Wording.Quote(row.Field(column).ToString())} is not a number"),
            null,
            row.Line,
            column + 1);
    }

    /// <summary>In a game, a player without a choice may be left blank.</summary>
    private int Action(TableReader row, int column) => minAction >= 0 && row.Field(column).IsEmpty ? NameTable.None : draft.Actions.Id(Name(row, column));

    private ReadOnlySpan<char> Name(TableReader row, int column) => row.Field(column) is { IsEmpty: false } name
        ? name
        : throw new InvalidInputException($"{Wording.Quote(header.Titles[column])} is empty", null, row.Line, column + 1);

    /// <summary>A misspelt next state would silently end the game, so those that look like another state are pointed out.</summary>
    private void DeclareTerminalStates()
    {
        IReadOnlyList<string> names = draft.States.Names;
        int[] terminal = [.. Enumerable.Range(0, names.Count).Where(id => draft.Position(id) < 0)];
        string[] played = [.. draft.Order.Select(id => names[id]).Where(name => !name.Any(char.IsDigit)).Take(1000)];
        foreach (int id in terminal.Take(100))
        {
            if (!names[id].Any(char.IsDigit) && Spelling.Suggestion(names[id], played) is { Length: > 0 } suggestion)
            {
                draft.Warnings.Add($"state {Wording.Quote(names[id])} has no lines, so it is terminal{suggestion}");
            }
        }

        Array.ForEach(terminal, draft.Declare);
    }
}
