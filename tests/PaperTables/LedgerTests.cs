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
        if (engine == "optimized")
        {
            Assert.All(cells.Where(cell => cell.Verdict != Verdict.Timing), CommittedLedger.ExpectAsRecorded);
        }
    }

    [Fact]
    public void TheCommittedLedgerHasEveryPrintedCellAndOurNotes()
    {
        foreach (Paper paper in Paper.All)
        {
            Assert.Contains(paper.Notes, CommittedLedger.Text, StringComparison.Ordinal);
            Assert.All(paper.Printed, cell => ExpectInLedger(paper, cell));
        }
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
    public void OneRuleJudgesAll(string printed, double computed, string kind, string verdict)
    {
        var cell = new PrintedCell(
            "1",
            "",
            "",
            new PrintedNumber(printed),
            Verdict.Exact,
            Correction: null,
            Note: null
        );
        var measured = new Measurement("", "", computed, Enum.Parse<Quantity>(kind)) { Negligible = 1e-14 };
        Assert.Equal(Enum.Parse<Verdict>(verdict), cell.Judge(measured));
    }

    [Theory]
    [InlineData("Exact", "Close", true)]
    [InlineData("Close", "Exact", false)]
    [InlineData("Erratum", "Close", true)]
    [InlineData("Erratum", "Exact", true)]
    [InlineData("Holds", "Fails", true)]
    public void ACellCanBecomeWorse(string recorded, string verdict, bool worse)
    {
        Verdict now = Enum.Parse<Verdict>(verdict);
        var cell = new Cell("", "", "", "", Printed: null, Computed: 0, now, Enum.Parse<Verdict>(recorded), Note: null);
        Assert.Equal(worse, cell.IsWorseThanRecorded);
    }

    private static void ExpectInLedger(Paper paper, PrintedCell cell)
    {
        LedgerEntry entry = Assert.Contains(
            new CellKey(paper.Name, cell.Table, cell.Row, cell.Column),
            CommittedLedger.Entries
        );
        Assert.Equal(cell.Printed.Text, entry.Printed);
        Assert.Equal(cell.Recorded, entry.Verdict);
        bool isExplained = entry.Verdict != Verdict.Differs || paper.Tried(cell) is not null;
        Assert.True(isExplained, "A cell that differs needs a note on what was tried.");
    }
}
