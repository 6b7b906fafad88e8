using System.Text.Json;
using StochasticGames.Cli;
using StochasticGames.Tests;

namespace StochasticGames.Snapshots;

/// <summary>Control problems with an opponent or a horizon, from their files to what is printed.</summary>
public sealed class ControlGameCommandTests : IDisposable
{
    private const string Line = """
        kind = "control"
        nodes = 11
        control.a = { values = [-1, 1] }

        """;

    private const string Walk = Line + "state.x = { from = 0, to = 1, rate = 'a' }\n";
    private const string Dated = Walk + "horizon = 1\nsteps = 10\n";
    private const string Steady = Walk + "discount_rate = 1\ncost = 'x'\n";
    private const string Opponent = "opponent.b = { values = [-1, 1] }\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>
    /// Whoever chooses second decides the sign of ab, so the cost is 1 + t, at the start of each step.
    /// </summary>
    [Theory]
    [InlineData("optimized")]
    [InlineData("reference")]
    public void BothFeedbacksTheGapAndTheKeptTimesAreReported(string engine)
    {
        string options =
            $"--engine {engine} --at 0.5 --from 0.5 --isaacs --times 0.5 --json --plot {scratch["plot.svg"]}";
        Run run = Solve(
            Dated + Opponent + "cost = 'a * b + t'\nterminal = 't'",
            $"{options} --out {scratch["all.csv"]}"
        );
        using var json = JsonDocument.Parse(run.Output);
        JsonElement at = json.RootElement.GetProperty("at")[0];
        JsonElement control = at.GetProperty("control");

        Assert.Equal(2.45, at.GetProperty("value").GetDouble(), 1e-12);
        Assert.Equal(1.85, at.GetProperty("times")[0].GetProperty("value").GetDouble(), 1e-12);
        Assert.Equal(2.45, json.RootElement.GetProperty("trajectoryCost").GetDouble(), 1e-12);
        Assert.Equal(control.GetProperty("a").GetDouble(), control.GetProperty("b").GetDouble());
        Assert.Equal(2, at.GetProperty("isaacs").GetProperty("gap").GetDouble(), 1e-12);
        Assert.Equal(
            "x,value,value at t = 0.5,a,b,Isaacs gap,a at t = 0.5,b at t = 0.5",
            File.ReadLines(scratch["all.csv"]).First()
        );
    }

    [Theory]
    [InlineData("cost = 1\nmin_stop = 0.25", "min")]
    [InlineData("cost = -1\nmax_stop = 2", "max")]
    [InlineData("cost = 1\nmin_stop = 3", "none")]
    public void WhoStopsIsReported(string key, string word) =>
        Assert.Contains(
            $"\"stop\": \"{word}\"",
            Solve(Dated + key, "--at 0.5 --json").Output,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("rate = 1", true)]
    [InlineData("rate = '1 + a / 2'", false)]
    [InlineData("rate = '1 + x'", false)]
    [InlineData("rate = 0", false)]
    [InlineData("rate = 1, periodic = true", false)]
    public void AnAxisThatLooksLikeTimeIsWarnedOf(string keys, bool isWarnedOf)
    {
        string model = Steady + $"boundary = 0\nstate.t = {{ from = 0, to = 1, {keys} }}";
        Assert.All(new List<string> { "", "--json" }, format =>
            Assert.Equal(isWarnedOf, Solve(model, format).Output.Contains("looks like time", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void APursuerWhoseOwnFeedbackMissesTakesMoreCare()
    {
        Run run = Run.Of("solve examples/chauffeur.toml --nodes 41 --from 0,-1 --no-grid-error");
        Assert.Matches("(?s)reaches the target.*more cautious", run.Output);
    }

    [Theory]
    [InlineData(Steady + Opponent, "--method monotone", "monotone does not take an 'opponent'")]
    [InlineData(Steady, "--isaacs", "with an [opponent]")]
    [InlineData(Steady + "min_stop = 1", "", "'min_stop' needs a 'horizon'")]
    [InlineData(Steady + "opponent.a = { values = [1] }", "", "'a' is already in use")]
    [InlineData(
        Steady + "opponent.b = { from = 0, to = 1, points = 1000 }\ncontrol.c = { from = 0, to = 1, points = 501 }",
        "",
        "'opponent': 1000 controls against 1002"
    )]
    [InlineData(Dated, "--method policy-iteration", "solved backwards")]
    [InlineData(Dated + "time_step = 0.1", "", "'time_step' does not go with a 'horizon'")]
    [InlineData(Dated + "discount_rate = -1", "", "'discount_rate' must be 0 or more")]
    [InlineData(Dated + "terminal = 'log(x)'", "", "'terminal' is -Infinity at x = 0")]
    [InlineData(Dated + "boundary = '1 / t'", "", "'boundary' is Infinity at x = 0, t = 0")]
    [InlineData(Dated + "min_stop = 't'\nmax_stop = 0.45", "", "above 'min_stop' at x = 0, t = 0.4")]
    [InlineData(Dated + Opponent + "cost = 'sqrt(b + 2 * t)'", "", "'cost' is NaN at x = 0, t = 0.4, a = -1, b = -1")]
    public void BadInputIsRefusedWithItsKeyAndPoint(string model, string options, string cause) =>
        Assert.All(new List<string> { "optimized", "reference" }, engine =>
        {
            Run run = Solve(model, $"--engine {engine} {options}");
            Assert.Equal(Tool.BadInput, run.Status);
            Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        });

    private Run Solve(string model, string options) =>
        Run.Of($"solve --no-grid-error {options}".Trim(), scratch.Write("model.toml", model));
}
