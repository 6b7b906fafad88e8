using System.Text.Json;
using StochasticGames.Tests;

namespace StochasticGames.Snapshots;

/// <summary>The command line on Isaacs equations with other ends, cross terms, regimes and a horizon.</summary>
public sealed class StochasticControlTests : IDisposable
{
    private const string Head = "kind = 'isaacs'\nnodes = 9\nreward = 1\n";
    private const string Discounted = Head + "discount_rate = 1\nboundary = 0\n";
    private const string Line = "state.x = { from = 0, to = 1, diffusion = 1 }\n";
    private const string Plane = Line + "state.y = { from = 0, to = 1, diffusion = 1, cross = ";

    private readonly Scratch scratch = new();

    public static TheoryData<string, string> Refusals =>
        new()
        {
            { Head + Line, "the file has no 'boundary'" },
            { Head + "state.x = { from = 0, to = 1, diffusion = 1, ends = 'reflect' }", "play never ends" },
            { Discounted + "state.x = { from = 0, to = 1, ends = 'mirror' }", "reflect" },
            { Discounted + "state.x = { from = 0, to = 1, ends = ['reflect'] }", "a pair" },
            { Discounted + "state.x = { from = 0, to = 1, ends = 'reflect', periodic = true }", "has no 'ends'" },
            {
                Discounted + "state.x = { from = 0, to = 1, drift = 1, ends = 'constrain' }",
                "'ends': no control is allowed at x = 1,"
            },
            {
                Discounted + "state.x = { from = 0, to = 1, diffusion = 1, ends = 'constrain' }",
                "no control is allowed at x = 0,"
            },
            { Discounted + Plane + "{ x = 2.5 } }", "a correlation beyond ±1" },
            {
                Discounted + Plane + "{ x = 1.5 }, nodes = 5 }",
                "the step of 'y' must be 0.75 to 1.33 times that of 'x'"
            },
            { Discounted + Plane + "{ x = 'a' } }\nmax.a = { values = [0, 3] }", "a = 3" },
            { Discounted + Plane + "{ y = 1 } }", "another continuous axis" },
            { Discounted + Line + "state.z = { values = [1, 2] }", "has no 'rates'" },
            { Discounted + Line + "state.z = { values = [1, 1], rates = [[0, 1], [1, 0]] }", "all different" },
            { Discounted + Line + "state.z = { values = [1, 2], rates = [[0, 1]] }", "2 rows of 2 rates" },
            {
                Discounted + Line + "state.z = { values = [1, 2], rates = [[0, 1], [-1, 0]] }",
                "row 2 and column 1, is negative, -1 at x"
            },
            {
                Discounted + Line + "state.z = { values = [1, 2], rates = [[-5, 1], [1, 0]] }",
                "row 1 and column 1, is negative"
            },
            { Discounted + "state.z = { values = [1], rates = [[0]] }", "one axis must be continuous" },
            { Head + "boundary = '1 / (t - 1)'\nhorizon = 3\nsteps = 3\n" + Line, "at x = 0 (at t = 1)" },
            { Discounted + "steps = 3\n" + Line, "'steps' needs a 'horizon'" },
            { Discounted + "horizon = -1\nsteps = 3\n" + Line, "'horizon' must be" },
            { Discounted + "horizon = 1\nsteps = 3\nterminal = 'log(x)'\n" + Line, "'terminal' is -Infinity at x = 0" },
            { Discounted + "horizon = 1\nsteps = 3\nstate.t = { from = 0, to = 1 }", "'t' is already in use" },
        };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Refusals))]
    public void BadInputIsRefusedWithItsCause(string model, string cause) =>
        Assert.All(new List<string> { "optimized", "reference" }, engine =>
        {
            Run run = Solve(model, $"--engine {engine}");
            Assert.Equal(2, run.Status);
            Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        });

    [Fact]
    public void AnAxisThatLooksLikeTimeIsWarnedOf()
    {
        Assert.Contains(
            "'s' looks like time",
            Solve(Discounted + Line + "state.s = { from = 0, to = 1, drift = 1 }").Output,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(
            "like time",
            Solve(Discounted + Line + "state.s = { from = 0, to = 1, drift = 's' }").Output,
            StringComparison.Ordinal
        );
    }

    /// <summary>Four implicit steps add up the reward t at the times 0, ¼, ½ and ¾.</summary>
    [Fact]
    public void KeptTimesAreReportedAndWritten()
    {
        const string Model =
            "kind = 'isaacs'\nnodes = 3\nhorizon = 1\nsteps = 4\nreward = 't'\nterminal = 't'\n"
            + "state.x = { from = 0, to = 1, periodic = true }";
        JsonElement at = Json(Solve(Model, $"--at 0 --times 0.49,1 --json --out {scratch["v.csv"]}")).GetProperty("at")[
            0
        ];
        Assert.Equal(1.375, at.GetProperty("value").GetDouble(), precision: 7);
        Assert.Equal(0.5, at.GetProperty("times")[0].GetProperty("time").GetDouble());
        Assert.Equal(1.3125, at.GetProperty("times")[0].GetProperty("value").GetDouble(), precision: 7);
        Assert.Equal("x,value,value at t = 0.5,value at t = 1", File.ReadLines(scratch["v.csv"]).First());
    }

    [Fact]
    public void ASolveThatEndsBeforeTimeZeroSaysWhichTimeItShows()
    {
        Run run = Run.Of("solve examples/dated-put.toml --max-iterations 100 --json");
        Assert.Equal(1, run.Status);
        Assert.Equal(0.75, Json(run).GetProperty("time").GetDouble());
        Assert.Contains("values at t = 0.75", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void APointBetweenRegimesIsRefused() =>
        Assert.Contains(
            "z is one of 0.1, 0.2",
            Run.Of("solve examples/saver.toml --at 0.5,0.15").Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void AGeneratorsDiagonalChangesNothing()
    {
        Assert.Equal(Value("[[0, 1], [2, 0]]"), Value("[[-1, 1], ['1 + z / 2', -2]]"));

        double Value(string rates)
        {
            string model =
                Discounted
                + $"state.x = {{ from = 0, to = 1, diffusion = 'z' }}\nstate.z = {{ values = [1, 2], rates = {rates} }}";
            return Json(Solve(model, "--at 0.5,1 --json")).GetProperty("at")[0].GetProperty("value").GetDouble();
        }
    }

    /// <summary>Format version 1 has no such keys, so its files may have these definitions, used or not.</summary>
    [Fact]
    public void TheHorizonsNamesMayBeDefinedInAFileWithoutOne() =>
        Assert.Equal(0, Solve(Discounted + Line + "[define]\nhorizon = 1\nsteps = 2\nterminal = 3\nt = 4").Status);

    private static JsonElement Json(Run run) => JsonSerializer.Deserialize<JsonElement>(run.Output);

    private Run Solve(string model, string options = "") =>
        Run.Of($"solve {options}", scratch.Write("model.toml", model));
}
