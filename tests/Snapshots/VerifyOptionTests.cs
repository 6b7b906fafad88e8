using System.Text.Json;
using System.Xml.Linq;
using StochasticGames.Tests;

namespace StochasticGames.Snapshots;

/// <summary>Choosing laws, declining cases, and the reports of <c>verify</c>.</summary>
public sealed class VerifyOptionTests : IDisposable
{
    /// <summary>The right answer to the hard case "all rewards are 0", and a wrong one to most others.</summary>
    private const string Zeros = "echo '{\"values\": [0, 0]}'";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheListHasTheLawsThatContainTheText()
    {
        Run run = Run.Of("verify --family mdp --list --law CORRIDOR");
        Assert.Equal(new Run(0, "hard case: the value at the end of a corridor reaches its start\n", ""), run);
    }

    [Theory]
    [InlineData("--law nothing-like-it", "no law's name contains")]
    [InlineData("--tolerance 0", "--tolerance must be above 0")]
    [InlineData("--startup -1", "--startup must be at least 0")]
    [InlineData("--criterion best", "--criterion")]
    [InlineData("--junit no/such/folder/report.xml", "its directory does not exist")]
    public void BadUsageIsRefusedBeforeAnyLawRuns(string options, string cause)
    {
        Run run = Run.Of($"verify {options}");
        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [NeedsFact("sh")]
    public void TheStartDoesNotCountAgainstTheFirstCase()
    {
        Run run = Verifying($"sleep 1; {ForEachLine(Zeros)}", "--timeout 0.5 --startup 60 --law rewards");
        Assert.Equal(0, run.Status);
    }

    [NeedsFact("sh")]
    public void TheToleranceAndTheCriterionAreSent()
    {
        string solver = ForEachLine($"echo \"$line\" > '{scratch["question"]}'; {Zeros}");
        Verifying(solver, "--tolerance 0.001 --criterion average --law periodic");
        string question = File.ReadAllText(scratch["question"]);
        Assert.StartsWith(
            "{\"tolerance\":0.001,\"game\":{\"criterion\":\"average\"",
            question,
            StringComparison.Ordinal
        );
    }

    [NeedsFact("sh")]
    public void DeclinedCasesAreCountedAndShown()
    {
        string solver = ForEachLine(
            $"case $line in *'\"reward\":[[0]]'*'\"reward\":[[1]]'*) {Declining("not zero")};; "
                + $"*'\"reward\":[[0]]'*) {Zeros};; *) {Declining("not zero")};; esac"
        );
        Run run = Verifying(solver, "--family mdp --law hard");
        const string Expected =
            "Passed: 1 case, seed 1.\nSkipped: 8 cases that the solver called unsupported.\n  8 × not zero\n";
        Assert.Equal(new Run(0, Expected, ""), run);
    }

    [NeedsFact("sh")]
    public void ARunOfNothingButSkipsFails()
    {
        string solver = ForEachLine(Declining("<no> & \\\\u001b[31m"));
        Run run = Verifying(solver, $"--family mdp --law hard --json --junit {scratch["report.xml"]}");

        using var json = JsonDocument.Parse(run.Output);
        Assert.Equal(1, run.Status);
        Assert.Equal(9, json.RootElement.GetProperty("skipped").GetInt32());
        var report = XDocument.Load(scratch["report.xml"]);
        Assert.Equal(9, report.Descendants("skipped").Count());
        Assert.Single(report.Descendants("failure"));
    }

    [NeedsFact("sh")]
    public void OnlyOnRequestDoesTheRunGoOnAfterAFailure()
    {
        Assert.Equal(1, Failures(""));
        Assert.Equal(8, Failures("--keep-going"));

        int Failures(string options)
        {
            Verifying(ForEachLine(Zeros), $"--family mdp --law hard --junit {scratch["report.xml"]} {options}");
            return XDocument.Load(scratch["report.xml"]).Descendants("failure").Count();
        }
    }

    [NeedsFact("sh")]
    public void AFailureSaysWhatHappenedAndHowToReplayIt()
    {
        string[] lines = Verifying("read line; exit 3", "--family mdp").Output.Split('\n');
        Assert.StartsWith("Failed: The solver crashed", lines[0], StringComparison.Ordinal);
        Assert.Contains(
            "Replay: stochgames verify --solver 'read line; exit 3' --family mdp --seed 1 "
                + "--law 'hard case: stopping on the span must correct the vector'",
            lines
        );
    }

    /// <summary>In Puterman's first state the first action is best.</summary>
    [NeedsFact("sh")]
    public void APolicyAloneIsJudged()
    {
        Assert.Equal(0, Answering("{\"max\": [[1, 0], [1]]}").Status);
        Assert.Contains("can lose 0.42", Answering("{\"max\": [[0, 1], [1]]}").Output, StringComparison.Ordinal);
        Assert.Contains("a strategy for MAX", Answering("{\"min\": [[1], [1]]}").Output, StringComparison.Ordinal);

        Run Answering(string line) => Verifying(ForEachLine($"echo '{line}'"), "--law Puterman");
    }

    private static string Declining(string why) => $"echo '{{\"unsupported\": \"{why}\"}}'";

    private static string ForEachLine(string command) => $"while read -r line; do {command}; done";

    private Run Verifying(string command, string options) =>
        Run.Of($"verify {options}", "--solver", command, "--save", scratch["saved"]);
}
