using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Foreign;

/// <summary>Where the fields stand in a table of sGameSolver. <see cref="SGameSolverGame"/> has samples.</summary>
internal sealed class SGameSolverColumns
{
    public SGameSolverColumns(TableHeader header)
    {
        State = header.Required("state");
        Next = header.Optional("to_state");
        Actions = Prefixed(header, "a");
        Targets = Prefixed(header, "phi");
        if (Actions.Length > 2)
        {
            throw header.Refusal($"the game has {Actions.Length} players; only games of two can be solved here");
        }

        bool hasTargets = Targets.Length > 0;
        if (Next.HasValue == hasTargets)
        {
            throw header.Refusal(
                "the table needs either a column 'to_state', or a column 'phi_' and its name for each state"
            );
        }

        int[] payoffs = Array.ConvertAll(Actions, player => header.Required("u_" + player.Name));
        FirstPayoff = payoffs.First();
        LastPayoff = payoffs.Last();
    }

    public int State { get; }

    /// <summary>The column to_state; null if the table has <see cref="Targets"/> in its place.</summary>
    public int? Next { get; }

    /// <summary>The columns a_, one for each player, with the players' names.</summary>
    public Named[] Actions { get; }

    /// <summary>The columns phi_, with the names of the states that they lead to.</summary>
    public Named[] Targets { get; }

    public bool HasTwoPlayers => Actions.Length == 2;

    /// <summary>The column u_ of the first player.</summary>
    public int FirstPayoff { get; }

    /// <summary>That of the second player, or of the only one.</summary>
    public int LastPayoff { get; }

    public static bool Fit(TableHeader header) =>
        !header.Has("next_state") && Prefixed(header, "a").Length > 0 && Prefixed(header, "u").Length > 0;

    public int?[] Used() =>
        [State, Next, FirstPayoff, LastPayoff, .. Actions.Concat(Targets).Select(named => named.Column)];

    /// <summary>The row of the state "delta" has the players' discounts in place of their payoffs.</summary>
    public bool HoldsDiscounts(TableReader row) => row.Field(State).Equals("delta", StringComparison.OrdinalIgnoreCase);

    /// <summary>The columns with a title such as "a_row" or "a row", for the prefix "a".</summary>
    private static Named[] Prefixed(TableHeader header, string prefix)
    {
        List<Named> found = [];
        for (int column = 0; column < header.Titles.Length; column++)
        {
            string[] parts = header.Titles[column].Split(['_', ' '], count: 2);
            if (parts.Length == 2 && parts[0].Equals(prefix, StringComparison.OrdinalIgnoreCase))
            {
                found.Add(new Named(column, parts[1].Trim()));
            }
        }

        return [.. found];
    }

    /// <summary>A column, and the name that follows the prefix in its title.</summary>
    internal readonly record struct Named(int Column, string Name);
}
