using StochasticGames.Finite;
using StochasticGames.Formats.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Foreign;

/// <summary>
/// Reads the table of sGameSolver: a row for each state and pair of actions, and the row "delta" for the discounts. The
/// player whose action column comes first is MAX. Missing probability ends the game.
/// <code>
/// state,a_row,a_col,u_row,u_col,to_state
/// play,h,h,3,-3,"play: 0.5, rest: 0.5"
/// play,h,t,0,0,rest
/// rest,sit,sit,1,-1,rest
/// delta,,,0.9,0.9,
/// </code>
/// In place of to_state there may be a column of probabilities for each state: phi_play and phi_rest.
/// </summary>
internal sealed class SGameSolverGame
{
    /// <summary>Enough to show a sum that misses 1 by more than <see cref="RowSum.Accepted"/>.</summary>
    private const int SumDigits = 12;

    private readonly SGameSolverColumns columns;
    private readonly int stateCount;
    private readonly SGameSolverTransitions transitions;
    private readonly GameDraft draft;
    private readonly ConstantSum constantSum = new();

    /// <summary>The first of each kind. Since probability may be missing, no wrong sum gives a slip away.</summary>
    private readonly Dictionary<Doubt, string> doubts = [];

    private SGameSolverGame(InputFile file, TableHeader header, GameFileOptions options)
    {
        columns = new SGameSolverColumns(header);
        var survey = new SGameSolverSurvey(file, header, columns);
        stateCount = survey.States.Count;
        transitions = new SGameSolverTransitions(header, columns, survey.States);
        GameRules rules = RulesInForce.ImpliedBy(survey.Discount) with { Substochastic = true };
        draft = new GameDraft(RulesInForce.Of(rules, options));
    }

    private enum Doubt
    {
        Rounded,
        Repeated,
        NoColumn,
    }

    public static Model Read(InputFile file, TableHeader header, GameFileOptions options) =>
        new SGameSolverGame(file, header, options).ReadRows(file, header);

    private Model ReadRows(InputFile file, TableHeader header)
    {
        using var rows = new TableReader(file, header);
        while (rows.MoveNext())
        {
            if (!columns.HoldsDiscounts(rows))
            {
                AddOutcome(rows);
            }
        }

        string firstPlayer = Wording.Quote(columns.Actions[0].Name);
        if (columns.HasTwoPlayers)
        {
            draft.Warnings.Add($"the values are the payoffs of {firstPlayer}, whose action column comes first");
        }

        draft.Warnings.AddRange(header.Ignored(columns.Used()));
        var origin = new Origin("sGameSolver table", Players: columns.Actions.Length)
        {
            FirstPlayer = firstPlayer,
            Transitions = draft.CountPossibleTransitions(),
        };
        return new Model(draft, origin) { Doubts = [.. doubts.Values, .. Slips.InATable(draft, rows)] };
    }

    private void AddOutcome(TableReader row)
    {
        double own = row.Number(columns.FirstPayoff);
        double other = columns.HasTwoPlayers ? row.Number(columns.LastPayoff) : -own;
        constantSum.Require(own, other, row.Line, columns.LastPayoff + 1);

        int state = draft.States.Id(row.Name(columns.State));
        int max = Action(row, columns.Actions[0].Column);
        int min = columns.HasTwoPlayers ? Action(row, columns.Actions[1].Column) : NameTable.None;
        draft.AddOutcome(state, max, min, own, row.Line);

        int first = draft.Successors.Count;
        transitions.Add(draft, row);
        NoteRepeats([.. draft.Successors.From(first)], row.Line);

        double[] possible = Array.FindAll(draft.Probabilities.From(first).ToArray(), probability => probability > 0);
        double sum = RowSum.Of(possible);
        if (sum < 1 - RowSum.Accepted)
        {
            NoteMissingProbability(possible, sum, row.Line);
        }

        bool mayEnd = sum < 1 - RowSum.Rescaled;
        if (mayEnd && own + other != 0)
        {
            throw row.Refusal(
                "the game may end here, and the payoffs do not sum to 0, so the players share an interest in its "
                    + "length; such a general-sum game cannot be solved here"
            );
        }
    }

    /// <summary>A player without a choice may be left blank.</summary>
    private int Action(TableReader row, int column) =>
        row.Field(column).IsEmpty ? NameTable.None : draft.Actions.Id(row.Name(column));

    private void NoteRepeats(int[] successors, int line)
    {
        if (successors.Distinct().Count() < successors.Length)
        {
            doubts.TryAdd(Doubt.Repeated, $"line {line} names a next state twice, and the probabilities are added up");
        }
    }

    private void NoteMissingProbability(double[] probabilities, double sum, int line)
    {
        string finding =
            $"the probabilities in line {line} sum to {Wording.Nearest(sum, SumDigits)}, and the rest ends the game";
        if (RowSum.LooksRounded(probabilities))
        {
            doubts.TryAdd(Doubt.Rounded, finding + RowSum.GiveMoreDigits);
        }

        if (columns.Next is null && columns.Targets.Length < stateCount)
        {
            doubts.TryAdd(Doubt.NoColumn, $"{finding}; not every state has a column 'phi_', so is one missing?");
        }
    }
}
