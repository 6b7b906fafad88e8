using System.Diagnostics;
using System.Globalization;
using StochasticGames.Tests;

namespace StochasticGames.Snapshots;

/// <summary>Solvers in other processes. They need a POSIX shell, and the example needs Python 3.</summary>
public sealed class VerifyTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [NeedsFact("python3")]
    public void TheExampleSolverPasses()
    {
        string solver = $"python3 '{Repository.Example("solver.py")}'";
        string[] runs =
        [
            "--law hard",
            "--law within --cases 30",
            "--law within --cases 15 --criterion average",
            "--law successors",
        ];
        foreach (string options in runs)
        {
            Assert.StartsWith("Passed: ", Verifying(solver, options).Output, StringComparison.Ordinal);
        }
    }

    [NeedsFact("python3")]
    public void AWrongSolverIsShrunkToAFileThatSolveOpens()
    {
        string wrong = scratch.Write(
            "wrong.py",
            File.ReadAllText(Repository.Example("solver.py"))
                .Replace("in step.items()", "in list(step.items())[:3]", StringComparison.Ordinal)
        );
        Run run = Verifying($"python3 '{wrong}'", "--family mdp");
        Assert.Equal(1, run.Status);
        Assert.Equal(4, Formats.GameFile.Read(Directory.GetFiles(scratch["saved"]).Single()).StateCount);
    }

    [NeedsFact("sh")]
    public void ABrokenProtocolGetsItsVerdict()
    {
        var findings = new Dictionary<string, string>
        {
            ["read line; echo oops >&2; exit 3"] = "exit status 3, before it answered. Its last error output:\n  oops",
            ["tr -d '\\n' < /dev/zero"] = "floods its output",
            ["yes ''"] = "floods its output",
            [Answering("{\"values\": [NaN, 1]}")] = "holds NaN",
            [Answering("hello")] = "is not JSON",
            [Answering("{\"value\": 1}")] = "is not of the form",
            [Answering("{\"values\": [1]}")] = "has 1 values, but the game has 2 states",
        };
        foreach ((string solver, string finding) in findings)
        {
            Run run = Verifying(solver, "");
            Assert.Equal(1, run.Status);
            Assert.Contains(finding, run.Output, StringComparison.Ordinal);
        }
    }

    [NeedsFact("setsid")]
    public void AHungSolverLeavesNoProcessBehind()
    {
        Run run = Verifying($"(sleep 600 & echo $! > '{scratch["orphan"]}'); sleep 600", "--timeout 1 --startup 0");
        Assert.Contains("no answer within 1 s", run.Output, StringComparison.Ordinal);

        // An orphan may stay in the process table until it is reaped, but without its memory.
        int orphan = int.Parse(File.ReadAllText(scratch["orphan"]), CultureInfo.InvariantCulture);
        Assert.True(
            SpinWait.SpinUntil(
                () => Process.GetProcesses().All(process => process.Id != orphan || process.WorkingSet64 == 0),
                TimeSpan.FromSeconds(30)
            )
        );
    }

    [NeedsFact("sh")]
    public void AMissingCommandIsBadUsage() => Assert.Equal(2, Verifying("no-such-solver", "").Status);

    [Fact]
    public void WithoutASolverTheEngineIsGated() =>
        Assert.Equal(
            new Run(0, "Passed: 30 cases, seed 5.\n", ""),
            Run.Of("verify --family mdp --law within --cases 30 --seed 5")
        );

    private static string Answering(string line) => $"while read line; do echo '{line}'; done";

    private Run Verifying(string command, string options) =>
        Run.Of($"verify {options}", "--solver", command, "--save", scratch["saved"]);
}
