using StochasticGames.Benchmarks.Compare;
using StochasticGames.Benchmarks.Compare.Judging;

namespace StochasticGames.Properties.Compare;

/// <summary>The arguments of <c>compare</c>, its check of the answers, and its report.</summary>
public sealed class CompareTests
{
    [Fact]
    public void ByDefaultEveryFamilyIsGatedAndComparedWithHead()
    {
        var options = CompareOptions.Parse([]);
        Assert.Equal(("HEAD", "all", true), (options.Ref, options.Family, options.RunsGate));
    }

    [Fact]
    public void TheRefMayStandAmongTheOptions()
    {
        var expected = new CompareOptions
        {
            Ref = "main~2",
            Family = "mean-field",
            Rounds = 30,
            Output = "a.md",
            RunsGate = false,
        };
        string[] arguments = "--family mean-field --no-gate main~2 --rounds 30 --output a.md".Split(' ');
        Assert.Equal(expected, CompareOptions.Parse(arguments));
    }

    [Theory]
    [InlineData("--family games", "'games' is no family; choose from finite, linear, isaacs, control, mean-field")]
    [InlineData("--family", "--family needs a value")]
    [InlineData("--rounds 3", "at least 4, not '3'")]
    [InlineData("--rounds many", "not 'many'")]
    [InlineData("--fast", "'--fast' is no option")]
    [InlineData("main topic", "'topic' is a second ref")]
    public void BadArgumentsAreNamed(string arguments, string message)
    {
        var error = Assert.Throws<CompareException>(() => CompareOptions.Parse(arguments.Split(' ')));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 1.09, true)]
    [InlineData(1, 1.11, false)]
    [InlineData(1, 0.89, false)]
    [InlineData(1, double.NaN, false)]
    [InlineData(double.NaN, double.NaN, false)]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity, true)]
    [InlineData(double.PositiveInfinity, 1, false)]
    public void AnswersAgreeWithinAShareOfTheLargestFiniteValue(double ofRef, double ofTree, bool agree) =>
        Assert.Equal(agree, Agreement.Objection([-100, ofRef], [-100, ofTree], tolerance: 1e-3) is null);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(2, 1)]
    [InlineData(1, 2)]
    public void MissingValuesDoNotAgree(int ofRef, int ofTree) =>
        Assert.NotNull(Agreement.Objection(new double[ofRef], new double[ofTree], tolerance: 1));

    [Fact]
    public void TheReportHasARowForEachJob()
    {
        JobResult[] jobs =
        [
            Job("a", 0.05, 0.051, 0.049, 0.05),
            Job("b", 0.2, 0.2, 0.2, 0.2),
            Job("c", 0.09, 0.11, 0.1, 0.1),
            new("linear", "d", Rounds: [], "the answers differ"),
        ];
        var report = new Report("`main` (abc)", "a machine", WasGated: true, jobs);
        const string Expected = """
            ### The working tree against `main` (abc)

            The gate passed.
            **Some jobs failed, and were not timed.**

            | Family | Job | Verdict       | Time ratio (interval) | Time, ms      | Allocated, MB | Peak, MB    |
            | ------ | --- | ------------- | --------------------- | ------------- | ------------- | ----------- |
            | finite | a   | faster        | 0.50 (0.46 to 0.54)   | 100.0 → 50.0  | 2.0 → 1.0     | 50.0 → 60.0 |
            | finite | b   | slower        | 2.00 (2.00 to 2.00)   | 100.0 → 200.0 | 2.0 → 1.0     | 50.0 → 60.0 |
            | finite | c   | no difference | 1.00 (0.68 to 1.47)   | 100.0 → 100.0 | 2.0 → 1.0     | 50.0 → 60.0 |
            | linear | d   | failed        |                       |               |               |             |

            - d: the answers differ

            Each pair is ref → working tree, as medians of 4 alternating rounds. A ratio below 1 is faster.
            The intervals hold together with 99 % confidence.
            A verdict needs its whole interval more than 2 % from 1.
            Measured on a machine.

            """;
        Assert.Equal(Expected, report.Markdown());
    }

    [Fact]
    public void TheReportSaysIfTheGateWasLeftOut()
    {
        var report = new Report("`main` (abc)", "a machine", WasGated: false, [Job("a", 1, 2, 3, 4)]);
        Assert.Contains("**The gate was not run.**\nAll answers agree.", report.Markdown(), StringComparison.Ordinal);
    }

    private static JobResult Job(string name, params double[] secondsOfTree)
    {
        var ofRef = new Sample(Seconds: 0.1, AllocatedBytes: 2e6, PeakBytes: 5e7);
        Round[] rounds = Array.ConvertAll(secondsOfTree, seconds => new Round(ofRef, new Sample(seconds, 1e6, 6e7)));
        return new JobResult("finite", name, rounds);
    }
}
