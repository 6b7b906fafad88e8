using System.Text.Json;
using StochasticGames.Cli.Solve;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Reference;
using StochasticGames.Tests;

namespace StochasticGames.Snapshots;

/// <summary>What the command line and the library say of the grid's own error.</summary>
public sealed class GridErrorTests : IDisposable
{
    /// <summary>From (1, 0) the least time is 2.</summary>
    private const string DoubleIntegrator = """
        kind = "minimum-time"
        nodes = 101
        target = "abs(x) < dx / 2 and abs(v) < dx / 2"
        state.x = { from = -2, to = 2, rate = "v" }
        state.v = { from = -2, to = 2, rate = "a" }
        control.a = { values = [-1, 0, 1] }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AVeryLowOrderShowsInTheEstimateAndInTheTable()
    {
        Covers(DoubleIntegrator, "--at 1,0", truth: 2);
        string table = Solve(DoubleIntegrator, "--at 1,0").Output;
        Assert.Matches(@"\n1  0 +3  [12] ", table);
        Assert.DoesNotContain("Bound", table, StringComparison.Ordinal);
    }

    /// <summary>The scheme is exact for each dx, so only a file that is read again shows any error.</summary>
    [Fact]
    public void FormulasWithDxFollowTheCoarserGrids() =>
        Covers(
            "kind = 'isaacs'\nnodes = 41\nboundary = 'x + dx'\nstate.x = { from = 0, to = 1, diffusion = 1 }",
            "--at 0.5",
            truth: 0.5
        );

    /// <summary>Nothing moves, so the whole error is that of the time step.</summary>
    [Theory]
    [InlineData("time_step = 0.05")]
    [InlineData("time_step = '2 * dx'")]
    [InlineData("")]
    public void TheTimeStepOfAControlProblemCounts(string step) =>
        Covers(
            $"kind = 'control'\nnodes = 41\ndiscount_rate = 1\ncost = 1\n{step}\nstate.x = {{ from = 0, to = 1, rate = 0 }}",
            "--at 0.5",
            truth: 1
        );

    /// <summary>
    /// The bump decays by exp(−4π²εT), to first order in its height. The grid is far finer than the time steps.
    /// </summary>
    [Fact]
    public void TheTimeStepsOfAMeanFieldGameCount() =>
        Covers(
            "kind = 'mean-field'\nnodes = 128\nviscosity = 0.05\nhorizon = 1\nsteps = 16\ninitial_density = 1\nterminal_cost = '1e-5 * cos(2 * pi * x)'\nstate.x = { from = 0, to = 1 }",
            "--at 0",
            truth: 1e-5 * Math.Exp(-0.2 * Math.PI * Math.PI)
        );

    /// <summary>The grid reproduces x, so the whole error is that of the iteration.</summary>
    [Fact]
    public void ALooseToleranceCounts() =>
        Covers(
            "kind = 'isaacs'\nnodes = 21\nboundary = 'x'\nstate.x = { from = 0, to = 1, diffusion = 1 }",
            "--at 0.5 --method gauss-seidel --tolerance 1e-3",
            truth: 0.5
        );

    [Theory]
    [InlineData("--at 1,0 --nodes 9", "the grids are too coarse to tell")]
    [InlineData("--at 1,0 --nodes 41 --method value-iteration --max-iterations 3", "the solve has not converged")]
    [InlineData("--at 2,2 --nodes 41", "the value is infinite")]
    public void AMissingEstimateHasItsReason(string options, string reason)
    {
        JsonElement entry = Entry(DoubleIntegrator, options);
        Assert.Equal(JsonValueKind.Null, entry.GetProperty("gridError").ValueKind);
        Assert.Equal(reason, entry.GetProperty("gridErrorReason").GetString());
    }

    [Fact]
    public void TheEstimateCanBeSkipped() =>
        Assert.False(Entry(DoubleIntegrator, "--at 1,0 --nodes 21 --no-grid-error").TryGetProperty("gridError", out _));

    [Fact]
    public void TheLibraryGivesTheEstimateUnlessItIsCancelled()
    {
        Engine engine = ReferenceEngine.Instance;
        var problem = new IsaacsProblem
        {
            Grid = new Grid(new Axis("x", 0, 1, 33)),
            Boundary = x => Math.Exp(x[0]),
            Dynamics = (_, _, _, c) =>
            {
                c.Diffusion[0] = 1;
                c.DiscountRate = 1;
            },
        };
        IsaacsSolution solution = engine.Isaacs.Solve(problem);
        double error = Math.Abs(solution.Values[16] - Math.Exp(0.5));
        Assert.InRange(GridStudy.Of(engine, problem, solution).ValueAt(0.5).Estimate!.Value, error, 5 * error);

        GridError stopped = GridStudy
            .Of(engine, problem, solution, cancellation: new CancellationToken(canceled: true))
            .ValueAt(0.5);
        Assert.Equal((null, "the solves on coarser grids were stopped"), (stopped.Estimate, stopped.Reason));
    }

    [Theory]
    [InlineData(0.2298488, 2.4e-5, "0.22985", "0.00003")]
    [InlineData(0.5, 0.013, "0.50", "0.02")]
    [InlineData(1.6521, 0.0071, "1.65", "0.01")]
    [InlineData(-0.0004, 0.02, "0.00", "0.03")]
    [InlineData(12345.6, 210, "1.23e+04", "3e+02")]
    [InlineData(3.21e-12, 1.5e-13, "3.2e-12", "2e-13")]
    [InlineData(60, 0, "60", "0")]
    public void ANumberIsRoundedToItsError(double value, double error, string number, string shownError) =>
        Assert.Equal(new EarnedDigits(number, shownError), EarnedDigits.Of(value, error));

    [Theory]
    [InlineData("boat", "minimum time, 1 player, 21 × 21 nodes, 64 controls; the least time to the target")]
    [InlineData("van-der-pol", "control, 1 player, 21 × 21 nodes, 32 controls; the least discounted cost")]
    [InlineData("american-put", "Isaacs equation, 1 player, 21 nodes, stopping for MAX; the greatest expected reward")]
    [InlineData(
        "isaacs",
        "Isaacs equation, 2 players, 21 × 21 nodes, a drift for MAX, a drift for MIN; the value of the game"
    )]
    [InlineData("ergodic-crowd", "mean field, a continuum of players, 21 nodes; the ergodic equilibrium")]
    public void TheThirdLineSaysWhatWasRead(string example, string what) =>
        Assert.Equal($"Read: TOML, {what}.", Run.Of($"solve examples/{example}.toml --nodes 21").Output.Split('\n')[2]);

    private void Covers(string toml, string options, double truth)
    {
        JsonElement entry = Entry(toml, options);
        double error = Math.Abs(entry.GetProperty("value").GetDouble() - truth);
        Assert.InRange(entry.GetProperty("gridError").GetDouble(), error, 5 * error);
    }

    private JsonElement Entry(string toml, string options) =>
        JsonElement.Parse(Solve(toml, options + " --json").Output).GetProperty("at")[0];

    private Run Solve(string toml, string options) => Run.Of($"solve {options}", scratch.Write("problem.toml", toml));
}
