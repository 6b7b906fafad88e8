using StochasticGames.Finite;
using StochasticGames.Formats.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Foreign;

/// <summary>
/// Reads a constant-sum game in Gambit's .nfg format, as one state whose value is what the first player gets. After the
/// title and the players come the strategies, counted or named, and then the cells, with the first player's strategy
/// running fastest. A cell is a pair of payoffs:
/// <code>
/// NFG 1 R "Shares of a market" { "North" "South" } { 2 3 }
/// 7 3  2 8  3 7  6 4  9 1  8 2
/// </code>
/// Or it is the number of an outcome in a list, where 0 pays nothing:
/// <code>
/// NFG 1 R "Bluff" { "A" "B" } { { "bet" "fold" } { "call" "pass" } } "a comment"
/// { { "win" 3, -3 } { "lose" -1/2, 1/2 } }
/// 1 2 0 1
/// </code>
/// </summary>
internal sealed class GambitGame(Scanner scanner)
{
    private const int NullOutcome = 0;

    public static bool Begins(string head) => head.TrimStart().StartsWith("NFG ", StringComparison.OrdinalIgnoreCase);

    public static Model Read(InputFile file, GameFileOptions options)
    {
        using var scanner = new Scanner(file, signs: "{},\"", comment: null);
        var draft = new GameDraft(RulesInForce.Of(new GameRules { Discount = 0 }, options));
        return new GambitGame(scanner).ReadInto(draft);
    }

    private static int[] ActionIds(GameDraft draft, Strategies strategies)
    {
        // Gambit lets names be empty or repeat. The strategies then go by their numbers.
        List<string> names = strategies.Names;
        bool areUsable = !names.Contains("") && names.Distinct().Count() == strategies.Count;
        int[] ids = new int[strategies.Count];
        for (int k = 0; k < ids.Length; k++)
        {
            ids[k] = draft.Actions.Id(areUsable ? names[k] : GameNames.Numbered(k + 1));
        }

        return ids;
    }

    private Model ReadInto(GameDraft draft)
    {
        SkipTitle();
        string firstPlayer = ReadPlayers()[0];
        (Strategies rows, Strategies columns) = ReadBothStrategies();
        if (scanner.Peek().Quoted)
        {
            ReadQuoted("a comment");
        }

        List<Payoffs> cells = ReadCells(rows.Count * columns.Count);

        int state = draft.States.Id("game");
        int[] max = ActionIds(draft, rows);
        int[] min = ActionIds(draft, columns);
        for (int k = 0; k < cells.Count; k++)
        {
            draft.AddOutcome(state, max[k % rows.Count], min[k / rows.Count], cells[k].Own, cells[k].Line);
        }

        var origin = new Origin("Gambit NFG", Players: 2)
        {
            FirstPlayer = firstPlayer.Length > 0 ? Wording.Quote(firstPlayer) : "the first player",
            IsMatrixGame = true,
        };
        return new Model(draft, origin);
    }

    private void SkipTitle()
    {
        scanner.Expect("NFG");
        scanner.Expect("1");
        if (!scanner.Takes("D"))
        {
            scanner.Expect("R");
        }

        ReadQuoted("the title");
    }

    private List<string> ReadPlayers()
    {
        Token opening = scanner.Peek();
        List<string> names = ReadList(() => ReadQuoted("a player's name"));
        if (names.Count != 2)
        {
            string players = names.Count == 1 ? "1 player" : $"{names.Count} players";
            throw opening.Refusal($"the game has {players}; only games of two can be solved here");
        }

        return names;
    }

    private (Strategies Rows, Strategies Columns) ReadBothStrategies()
    {
        List<Strategies> both = ReadList(ReadStrategies);
        long pairs = both.Count == 2 ? (long)both[0].Count * both[1].Count : 0;
        if (pairs is 0 or > Limits.ImpliedEntries)
        {
            throw scanner.Refusal(
                "each of the two players needs strategies, "
                    + $"and there may be at most {Limits.ImpliedEntries} pairs of them"
            );
        }

        return (both[0], both[1]);
    }

    private Strategies ReadStrategies()
    {
        if (scanner.Peek().Is("{"))
        {
            List<string> names = ReadList(() => ReadQuoted("a strategy's name"));
            return new Strategies(names.Count, names);
        }

        int count = scanner.Next().Count("the number of strategies", Limits.ImpliedEntries);
        return new Strategies(count, Names: []);
    }

    private List<Payoffs> ReadCells(int count)
    {
        List<Payoffs>? outcomes = scanner.Peek().Is("{") ? ReadList(ReadOutcome) : null;
        List<Payoffs> cells = [];
        var constantSum = new ConstantSum();
        while (cells.Count < count)
        {
            Payoffs cell = outcomes is null ? ReadPayoffs() : ReadOutcomeNumber(outcomes);
            constantSum.Require(cell.Own, cell.Other, cell.Line, cell.Column);
            cells.Add(cell);
        }

        if (!scanner.AtEnd)
        {
            throw scanner.Peek().Unexpected($"the end after {count} pairs of strategies");
        }

        return cells;
    }

    private Payoffs ReadOutcomeNumber(List<Payoffs> outcomes)
    {
        Token token = scanner.Next();
        int number = token.Count("an outcome's number", outcomes.Count);
        return number == NullOutcome ? new Payoffs(Own: 0, Other: 0, token.Line, token.Column) : outcomes[number - 1];
    }

    private Payoffs ReadOutcome()
    {
        scanner.Expect("{");
        ReadQuoted("the outcome's name");
        Payoffs payoffs = ReadPayoffs();
        scanner.Expect("}");
        return payoffs;
    }

    private Payoffs ReadPayoffs()
    {
        Token start = scanner.Peek();
        double own = scanner.Next().Number("a payoff");
        scanner.Takes(",");
        double other = scanner.Next().Number("a payoff");
        scanner.Takes(",");
        return new Payoffs(own, other, start.Line, start.Column);
    }

    private string ReadQuoted(string what)
    {
        Token token = scanner.Next();
        return token.Quoted ? token.Text : throw token.Unexpected($"{what} in quotes");
    }

    /// <summary>Items in braces, with or without commas between them.</summary>
    private List<T> ReadList<T>(Func<T> readItem)
    {
        List<T> items = [];
        scanner.Expect("{");
        while (!scanner.Takes("}"))
        {
            items.Add(readItem());
            scanner.Takes(",");
        }

        return items;
    }

    /// <summary>Those of one player. There are no names if the file only counts them.</summary>
    private sealed record Strategies(int Count, List<string> Names);

    /// <summary>What the first player and the other get, and where the file says so.</summary>
    private readonly record struct Payoffs(double Own, double Other, int Line, int Column);
}
