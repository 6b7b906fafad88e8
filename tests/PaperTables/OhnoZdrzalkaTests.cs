using System.Globalization;
using Fractions;
using StochasticGames.Papers;
using StochasticGames.Papers.OhnoZdrzalka;
using StochasticGames.Tests;

namespace StochasticGames.PaperTables;

/// <summary>Table 1 from the paper's definitions, in fractions and with no solver.</summary>
public sealed class OhnoZdrzalkaTests
{
    [Fact]
    public void EveryPrintedCellIsComputed() =>
        Assert.All(Engines.Both, engine =>
            Assert.Equal(37, Experiments.Paper.Reproduce(Experiments.Paper.Experiments[0], engine).Count())
        );

    [Fact]
    public void ExactArithmeticContradictsTheErrataAndNothingElse() =>
        Assert.All(Experiments.Paper.Printed.Where(cell => cell.Column != "m=∞"), cell =>
        {
            double exact = Iterate(cell, _ => Digit(cell.Column));
            Assert.Equal(cell.Recorded != Verdict.Erratum, cell.Printed.Matches(exact));
            Assert.True((cell.Correction ?? cell.Printed).Matches(exact));
        });

    [Fact]
    public void TheColumnsForAQuarterArePrintedWithOneStepFromTheSecondIterationOn() =>
        Assert.All(
            Experiments.Paper.Printed.Where(cell =>
                cell.Row.Contains("1/4", StringComparison.Ordinal) && cell.Column != "m=∞"
            ),
            cell => Assert.True(cell.Printed.Matches(Iterate(cell, n => n == 1 ? Digit(cell.Column) : 1)))
        );

    private static int Digit(string label) => int.Parse($"{label.Last()}", CultureInfo.InvariantCulture);

    /// <summary>
    /// Algorithm B′. Each of the table's matrix games has a saddle point, so pure strategies suffice.
    /// </summary>
    private static double Iterate(PrintedCell cell, Func<int, int> m)
    {
        Fraction beta = new(cell.Row.Contains("3/4", StringComparison.Ordinal) ? 3 : 1, 4);
        Fraction v = 0;
        Func<Fraction, Fraction>[][] entries =
        [
            [x => 3 + (beta * x), x => 6 + (beta * x / 3)],
            [x => 2 + (beta * x), x => 1 + (beta * x)],
        ];
        for (int n = 1; n <= Digit(cell.Row); n++)
        {
            Func<Fraction, Fraction> saddle = Saddle(entries, v);
            for (int step = 0; step <= m(n); step++)
            {
                v = saddle(v);
            }
        }

        return v.ToDouble();
    }

    /// <summary>The first entry that at v is the least of its row and the greatest of its column.</summary>
    private static Func<Fraction, Fraction> Saddle(Func<Fraction, Fraction>[][] entries, Fraction v)
    {
        IEnumerable<Func<Fraction, Fraction>> saddles =
            from row in entries
            from j in Enumerable.Range(0, row.Length)
            let payoff = row[j](v)
            where row.All(other => payoff <= other(v)) && entries.All(other => payoff >= other[j](v))
            select row[j];
        return saddles.First();
    }
}
