using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>
/// Reads a plain payoff matrix as a game of one state. Its rows, its columns or both may have names.
/// <code>
/// 3,-1        ,call,pass
/// -2,1        bet,3,-1
///             fold,-2,1
/// </code>
/// </summary>
internal sealed class PayoffTable
{
    /// <summary>
    /// Those of a table of transitions: a state, one or two actions, a next state, a probability, a reward.
    /// </summary>
    private static readonly int[] WidthsOfTransitions = [5, 6];

    /// <summary>A spreadsheet saves a sum with some fifteen digits.</summary>
    private const double RoundingOfASum = 1e-12;

    private readonly List<TableCell[]> rows;
    private readonly GameDraft draft;
    private readonly TableCell[]? header;
    private readonly bool hasRowNames;

    private PayoffTable(List<TableCell[]> cells, GameFileOptions options)
    {
        draft = new GameDraft(RulesInForce.Of(new GameRules { Discount = 0 }, options));
        TableCell[] first = cells[0];
        bool hasBlankCorner = first.Length > 1 && first[0].IsBlank;
        bool namesColumns = Array.TrueForAll(first, cell => cell.Number is null);
        header = cells.Count > 1 && (hasBlankCorner || namesColumns) ? first : null;
        rows = header is null ? cells : cells[1..];

        // R's write.table leaves the corner out.
        bool lacksCorner = header?.Length == rows[0].Length - 1;
        hasRowNames =
            rows[0].Length > 1 && (hasBlankCorner || lacksCorner || rows.TrueForAll(row => row[0].Number is null));
        header = hasRowNames && !lacksCorner ? header?[1..] : header;
    }

    private int FirstColumn => hasRowNames ? 1 : 0;

    private int Width => rows[0].Length - FirstColumn;

    /// <returns>Null unless most of the table is numbers.</returns>
    public static Model? Read(InputFile file, GameFileOptions options)
    {
        List<TableCell[]> cells = TableCells.Read(file, "a payoff matrix", isTitle: cell => cell.Number is null);
        if (cells.Count == 0)
        {
            return null;
        }

        var table = new PayoffTable(cells, options);
        IEnumerable<TableCell> payoffs = table.rows.SelectMany(row => row.Skip(table.FirstColumn));
        return 2L * payoffs.Count(cell => cell.Number is not null) > payoffs.LongCount() ? table.Model(options) : null;
    }

    /// <summary>Whether the numbers count up from 0 or 1, as the names that a data frame gives itself do.</summary>
    private static bool CountUp(TableCell[] cells) =>
        cells.Length > 1
        && cells[0].Number is 0 or 1
        && cells.Index().All(cell => cell.Item.Number == cells[0].Number + cell.Index);

    private Model Model(GameFileOptions options)
    {
        CheckShape();
        CheckThatItIsNoOtherTable(options);
        int state = draft.States.Id("game");
        int[] max = Actions(hasRowNames ? [.. rows.Select(row => row[0])] : null, rows.Count, "row");
        int[] min = Actions(header, Width, "column");
        for (int i = 0; i < max.Length; i++)
        {
            for (int j = 0; j < min.Length; j++)
            {
                TableCell cell = rows[i][FirstColumn + j];
                draft.AddOutcome(state, max[i], min[j], Payoff(cell), cell.Line);
            }
        }

        WarnOfTotals();
        return new Model(
            draft,
            new Origin($"table of {max.Length} × {min.Length} payoffs", Players: 2) { IsMatrixGame = true }
        );
    }

    private static double Payoff(TableCell cell) =>
        cell.Number
        ?? throw cell.Refusal(
            cell.IsBlank ? "a payoff is missing" : $"the payoff {Wording.Quote(cell.Text)} is not a number"
        );

    private static bool EndsWithItsSum(IEnumerable<TableCell> line)
    {
        double[] payoffs = [.. line.Select(Payoff)];
        double[] terms = payoffs[..^1];
        return terms.Length > 1 && Math.Abs(terms.Sum() - payoffs[^1]) <= RoundingOfASum * terms.Sum(Math.Abs);
    }

    /// <summary>A spreadsheet's row or column of totals would be played as one more action.</summary>
    private void WarnOfTotals()
    {
        IEnumerable<int> columns = Enumerable.Range(FirstColumn, Width);
        if (hasRowNames && columns.All(column => EndsWithItsSum(rows.Select(row => row[column]))))
        {
            Warn("row", rows[^1][0]);
        }

        if (header is not null && rows.TrueForAll(row => EndsWithItsSum(row.Skip(FirstColumn))))
        {
            Warn("column", header[^1]);
        }

        void Warn(string what, TableCell name) =>
            draft.Warnings.Add(
                $"the {what} {Wording.Quote(name.Text)} is the sum of the others, and is read as an action; "
                    + "remove it if it is a total"
            );
    }

    private void CheckShape()
    {
        if (rows.Find(row => row.Length != rows[0].Length) is { } odd)
        {
            throw new InvalidInputException(
                $"this row of the payoff matrix has {Wording.Counted(odd.Length - FirstColumn, "payoff")}, but the first has {Width}",
                line: odd[0].Line
            );
        }

        if (header is not null && header.Length != Width)
        {
            throw header[0].Refusal($"{header.Length} columns are named, but the payoff matrix has {Width}");
        }
    }

    /// <summary>Numbers alone do not say that they are payoffs.</summary>
    private void CheckThatItIsNoOtherTable(GameFileOptions options)
    {
        bool mayBeTransitions =
            WidthsOfTransitions.Contains(rows[0].Length) && rows.TrueForAll(row => row[^2].Number is >= 0 and <= 1);
        bool asksOfManySteps =
            options.HasGoal || options is not { Discount: null or 0, Criterion: null, Horizon: null };
        const string Header =
            "if these are transitions, they need the header state,action,next_state,probability,reward";
        if (mayBeTransitions && asksOfManySteps)
        {
            throw new InvalidInputException(
                $"this would be a payoff matrix, which is played once and takes no question; {Header}"
            );
        }

        if (mayBeTransitions && rows.Exists(row => row[^2].Number is > 0 and < 1))
        {
            draft.Warnings.Add($"this is read as a payoff matrix; {Header}");
        }

        const string Corner =
            "is read as payoffs; if it holds names, the matrix needs both kinds of name and a blank corner";
        if (header is null && CountUp(rows[0][FirstColumn..]))
        {
            draft.Warnings.Add($"the first row counts up, and {Corner}");
        }
        else if (!hasRowNames && Width > 1 && CountUp([.. rows.Select(row => row[0])]))
        {
            draft.Warnings.Add($"the first column counts up, and {Corner}");
        }
    }

    private int[] Actions(TableCell[]? names, int count, string what)
    {
        if (names is null)
        {
            return [.. Enumerable.Range(1, count).Select(number => draft.Actions.Id(GameNames.Numbered(number)))];
        }

        HashSet<string> seen = [];
        foreach (TableCell name in names.Where(name => name.IsBlank || !seen.Add(name.Text)))
        {
            throw name.Refusal(
                name.IsBlank ? $"this {what} has no name" : $"two {what}s are named {Wording.Quote(name.Text)}"
            );
        }

        return Array.ConvertAll(names, name => draft.Actions.Id(name.Text));
    }
}
