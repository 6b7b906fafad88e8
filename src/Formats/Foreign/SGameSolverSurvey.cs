using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Foreign;

/// <summary>
/// A first pass over a table of sGameSolver, for the discount and the states, which may stand anywhere in it.
/// </summary>
internal sealed class SGameSolverSurvey
{
    public SGameSolverSurvey(InputFile file, TableHeader header, SGameSolverColumns columns)
    {
        using var row = new TableReader(file, header);
        while (row.MoveNext())
        {
            if (columns.HoldsDiscounts(row))
            {
                ReadDiscount(row, columns);
            }
            else
            {
                States.Add(row.Name(columns.State).ToString());
            }
        }
    }

    /// <summary>Null if the table gives none.</summary>
    public double? Discount { get; private set; }

    public HashSet<string> States { get; } = [];

    private void ReadDiscount(TableReader row, SGameSolverColumns columns)
    {
        double first = row.Number(columns.FirstPayoff);
        double last = row.Number(columns.LastPayoff);
        if (Discount is not null)
        {
            throw row.Refusal("there are two rows for 'delta'", columns.State);
        }

        if (first != last)
        {
            throw row.Refusal(
                "the players have different discounts, so this is a general-sum game, which cannot be solved here",
                columns.LastPayoff
            );
        }

        if (first is < 0 or > 1)
        {
            throw row.Refusal($"the discount must be from 0 to 1, but is {Wording.Number(first)}", columns.FirstPayoff);
        }

        Discount = first;
    }
}
