using System.Text.RegularExpressions;
using StochasticGames.Tests;

namespace StochasticGames.Snapshots;

public sealed partial class CheckTests : IDisposable
{
    private static readonly string[] AnswersToVanDerWal =
    [
        """{"values": [8, 0]}""",
        """{"values": [8.5, 0]}""",
        """{"values": [8, 0], "max": [[0, 1], [1]]}""",
        "State;Value\nover;0\nplay;8,00000001",
        """{"values": [8]}""",
        """{"valeus": [8, 0]}""",
        """{"values": ["NaN", 0]}""",
        """{"values": [8, 0], "gain": 1}""",
        """{"states": [{"name": "play", "value": 8, "max": {"3": 1}}]}""",
        "state,value\nplya,8",
        "state,value\nplay,8",
        "state,value\nplay,8\nplay,8",
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("van-der-wal.json")]
    [InlineData("duel.json")]
    [InlineData("big-match.csv --discount 0.999")]
    [InlineData("big-match.csv --discount 0.9 --moves min-first")]
    [InlineData("forest.csv --criterion average")]
    [InlineData("forest.csv --criterion total")]
    [InlineData("forest.csv --discount 0.9 --minimize")]
    public void WhatWeWriteIsReadBackAndProven(string model)
    {
        foreach (string answer in new[] { scratch["a.json"], scratch["a.csv"] })
        {
            Assert.Equal(0, Run.Of($"solve examples/{model} --out", answer).Status);
            Assert.StartsWith("Passed", Run.Of($"check examples/{model}", answer).Output, StringComparison.Ordinal);
        }
    }

    /// <summary>
    /// Beside a first state that costs 10³⁰, the relative values cannot show the gain, so the table's bounds must.
    /// </summary>
    [Fact]
    public void ATableGivesItsGain()
    {
        string model = scratch.Write(
            "m.csv",
            "state,action,next_state,probability,reward\nbad,on,a,1,-1e30\na,on,b,1,1\na,err,bad,1,0\nb,on,a,1,0\n"
        );
        Assert.Equal(0, Run.Of("solve --criterion average", model, "--out", scratch["a.csv"]).Status);
        Assert.Equal(0, Run.Of("check --criterion average", model, scratch["a.csv"]).Status);
    }

    /// <summary>The values are 8 and 0, with MAX on the first row. On the second it earns 4.</summary>
    [Fact]
    public Task Verdicts() => Verify(string.Join('\n', AnswersToVanDerWal.Select(Transcript)));

    /// <summary>A bound below 10⁻¹⁰ is rounding's.</summary>
    [GeneratedRegex(@"at most (\S+e-1\d|0)\.(?!\d)")]
    private static partial Regex TinyBound();

    private string Transcript(string answer)
    {
        Run run = Run.Of("check examples/van-der-wal.json", scratch.Write("answer", answer));
        string said = run.Output + run.Error.Replace(scratch["answer"], "answer", StringComparison.Ordinal);
        return $"{answer}\n→ {TinyBound().Replace(said, "at most rounding.")}[exit {run.Status}]\n";
    }
}
