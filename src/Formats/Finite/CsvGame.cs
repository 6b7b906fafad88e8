using System.Runtime.CompilerServices;
using StochasticGames.Finite;
using StochasticGames.Formats.Foreign;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>
/// Reads a table with one transition a line, whose columns may stand in any order. An MDP has "action" in place of the
/// two players' columns.
/// <code>
/// state,max_action,min_action,next_state,probability,reward
/// live,go,left,live,0.5,1
/// live,go,left,over,0.5,0
/// </code>
/// CRAAM and MDPs.jl have other titles, and their states are numbers. See also <see cref="CraamOutcomes"/>.
/// <code>
/// idstatefrom,idaction,idstateto,probability,reward
/// 0,0,1,1,2.5
/// </code>
/// </summary>
internal sealed class CsvGame
{
    /// <summary>
    /// The length of "a,b,c,1,0" and its line end. It keeps a file of blank lines from reserving much memory.
    /// </summary>
    private const int ShortestRow = 10;

    private readonly CsvColumns columns;
    private readonly GameDraft draft;
    private readonly CraamOutcomes? outcomes;

    private CsvGame(TableHeader header, GameFileOptions options)
    {
        columns = new CsvColumns(header);
        draft = new GameDraft(RulesInForce.Of(new GameRules(), options)) { SumAdvice = columns.IsCraam ? "" : null };
        draft.Warnings.AddRange(header.Ignored(columns.Used()));
        if (options.Outcome is { } chosen)
        {
            outcomes = new CraamOutcomes(NameKey.WholeNumber(chosen) ?? chosen);
        }
        else if (columns.Outcome is not null)
        {
            outcomes = new CraamOutcomes(chosen: null);
        }
    }

    public static Model Read(InputFile file, TableHeader header, GameFileOptions options)
    {
        var game = new CsvGame(header, options);
        game.draft.Reserve(ExpectedRows(file, header));
        using var rows = new TableReader(file, header);
        game.AddTransitions(rows);
        game.outcomes?.Finish(game.draft);
        game.DeclareTerminalStates();
        var origin = new Origin(game.columns.IsCraam ? "CRAAM table" : "CSV table", Players: 1)
        {
            FirstPlayer = "the player of 'max_action'",
        };
        return new Model(game.draft, origin) { Doubts = Slips.InATable(game.draft, rows) };
    }

    private static int ExpectedRows(InputFile file, TableHeader header)
    {
        long most = Math.Min(Limits.Transitions, file.Length / ShortestRow);
        return (int)Math.Clamp(file.CountLines() - header.Line, 0, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTransitions(TableReader row)
    {
        // A row mostly repeats the state and the actions of the one before, so those are tried first.
        int from = NameTable.None;
        int max = NameTable.None;
        int min = NameTable.None;
        while (row.MoveNext())
        {
            from = draft.States.Id(State(row, columns.State), likely: from);
            max = Action(row, columns.MaxAction, likely: max);
            if (columns.MinAction is { } minColumn)
            {
                min = Action(row, minColumn, likely: min);
            }

            if (columns.Outcome is { } outcomeColumn && !outcomes!.Keeps(from, max, Outcome(row, outcomeColumn)))
            {
                continue;
            }

            int next = draft.States.Id(State(row, columns.NextState));
            double probability = Number(row, columns.Probability, from, max, min);
            double reward = Number(row, columns.Reward, from, max, min);
            draft.AddRewardedTransition(from, max, min, next, probability, reward, row.Line);
        }
    }

    /// <summary>CRAAM's states are numbers, so 1.0 and 1e0 are the state 1.</summary>
    private ReadOnlySpan<char> State(TableReader row, int column)
    {
        ReadOnlySpan<char> name = row.Name(column);
        return columns.IsCraam && !NameKey.IsDigits(name) ? Wording.Number(row.Number(column)) : name;
    }

    /// <summary>CRAAM's outcomes are numbers too, but other names do no harm.</summary>
    private static ReadOnlySpan<char> Outcome(TableReader row, int column)
    {
        ReadOnlySpan<char> name = row.Name(column);
        return NameKey.IsDigits(name) ? name : NameKey.WholeNumber(name.ToString()) ?? name;
    }

    /// <summary>The state and the actions are for the message.</summary>
    private double Number(TableReader row, int column, int from, int max, int min) =>
        row.TryNumber(column, out double value) ? value : throw NotANumber(row, column, draft.Describe(from, max, min));

    private InvalidInputException NotANumber(TableReader row, int column, string place)
    {
        string what = column == columns.Reward ? "reward" : "probability";
        string fault = row.Field(column).IsEmpty ? "is missing" : $"{row.Quoted(column)} is not a number";
        return row.Refusal($"{place}: the {what} {fault}", column);
    }

    /// <summary>In a game, a player without a choice may be left blank.</summary>
    private int Action(TableReader row, int column, int likely)
    {
        bool isBlank = columns.MinAction is not null && row.Field(column).IsEmpty;
        return isBlank ? NameTable.None : draft.Actions.Id(row.Name(column), likely);
    }

    /// <summary>The next states that have no lines come after the others, in the order in which they are met.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DeclareTerminalStates()
    {
        if (draft.Order.Count == draft.States.Names.Count)
        {
            return;
        }

        FloatNames.Merge(draft);
        foreach (int next in draft.Successors.From(0))
        {
            if (!draft.IsDeclared(next))
            {
                draft.Declare(next);
            }
        }
    }
}
