using StochasticGames.Papers;
using StochasticGames.Tests;

namespace StochasticGames.PaperTables;

/// <summary>Computed against printed, cell by cell, for every experiment that takes seconds.</summary>
public sealed class LedgerTests
{
    public static IEnumerable<object[]> Runs =>
        from engine in Engines.Both
        from paper in Paper.All
        from experiment in paper.Experiments.Index()
        where !experiment.Item.IsLong
        select new object[] { engine.Name, paper.Name, experiment.Index };

    [Theory]
    [MemberData(nameof(Runs))]
    public void EveryCellHasItsRecordedVerdict(string engine, string name, int experiment)
    {
        Paper paper = Paper.All.Single(candidate => candidate.Name == name);
        Cell[] cells = [.. paper.Reproduce(paper.Experiments[experiment], Engines.Named(engine))];
        Assert.NotEmpty(cells);
        Assert.All(cells, cell => Assert.Equal(cell.Recorded, cell.Verdict));
    }

    [Theory]
    [InlineData("8.012655", 8.0126564, "Real", "Exact")]
    [InlineData("8.012655", 8.012657, "Real", "Close")]
    [InlineData("2.1e-2", 2.21e-2, "Real", "Exact")]
    [InlineData("2.1e-2", 2.4e-2, "Real", "Differs")]
    [InlineData("2.1e-2", double.NaN, "Real", "Differs")]
    [InlineData("2.1e-16", 9e-16, "Real", "Close")]
    [InlineData("2.1e-16", 9e-14, "Real", "Differs")]
    [InlineData("3", 4, "Count", "Close")]
    [InlineData("3", 5, "Count", "Differs")]
    [InlineData("228", 229, "Count", "Exact")]
    [InlineData("29.4", 1, "Seconds", "Timing")]
    public void OneRuleJudgesAll(string printed, double computed, string kind, string verdict) => Assert.Equal(
        Enum.Parse<Verdict>(verdict),
        new PrintedCell("1", "", "", new PrintedNumber(printed), Verdict.Exact, null, null).Judge(new Measurement("", "", computed, Enum.Parse<Quantity>(kind)) { Negligible = 1e-14 }));

    [Theory]
    [InlineData("Exact", "Close", true)]
    [InlineData("Close", "Exact", false)]
    [InlineData("Erratum", "Close", true)]
    [InlineData("Erratum", "Exact", true)]
    [InlineData("Holds", "Fails", true)]
    public void ACellCanBecomeWorse(string recorded, string verdict, bool worse) =>
        Assert.Equal(worse, new Cell("", "", "", "", null, 0, Enum.Parse<Verdict>(verdict), Enum.Parse<Verdict>(recorded), null).IsWorseThanRecorded);
}
