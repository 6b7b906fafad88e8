using StochasticGames.Formats;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Linear;
using StochasticGames.Tests;

namespace StochasticGames.Properties;

/// <summary>What the gate leaves out: an example's closed form, the grid, and the engines' own words.</summary>
public sealed class IsaacsTests
{
    /// <summary>McKean's closed form; the error at 801 nodes is that of first-order differences.</summary>
    [Fact]
    public void TheAmericanPut() => Assert.All(Engines.Both, engine =>
        {
            var put = (IsaacsProblem)ProblemFile.Read(Repository.Example("american-put.toml"));
            IsaacsSolution solution = engine.Isaacs.Solve(put with { Scheme = Scheme.Central });
            double power = 0.1 / 0.09;
            double limit = 100 * power / (1 + power);
            Assert.Equal(
                (100 - limit) * Math.Pow(100 / limit, -power),
                put.Grid.Interpolate(solution.Values.AsSpan(), 100),
                1e-3
            );
            Assert.Equal(limit, put.Grid.Axes[0][solution.Stops.ToList().IndexOf(0)], put.Grid.Step * 1.5);
        });

    [Fact]
    public void TheFarCornerAndOneUlpBeyond()
    {
        var grid = new Grid(new Axis("x", 0, 0.3, 4), new Axis("y", -1, 0.7, 8));
        double[] values = [.. Enumerable.Range(0, grid.Count).Select(node => (double)node)];
        Assert.Equal(
            [31, 31],
            [
                grid.Interpolate(values, 0.3, 0.7),
                grid.Interpolate(values, Math.BitIncrement(0.3), Math.BitIncrement(0.7)),
            ]
        );
    }

    [Fact]
    public void ALinearSolverSaysWhyItFails() => Assert.All(Engines.Both, engine =>
        {
            Assert.Contains(
                "singular",
                engine
                    .LinearSystems.Solve(new SparseMatrix(2, [(0, 0, 1), (0, 1, -1), (1, 0, -1), (1, 1, 1)]), [1, 1])
                    .Reason,
                StringComparison.Ordinal
            );
            var negative = new SparseMatrix(1, [(0, 0, -2)]);
            Assert.Equal(
                [-0.5],
                engine
                    .LinearSystems.Solve(negative, [1], new LinearOptions { Method = LinearMethod.SparseLu })
                    .Values.ToArray()
            );
            Assert.StartsWith(
                "row 0: the diagonal entry is -2",
                Assert.Throws<InvalidInputException>(() => engine.LinearSystems.Solve(negative, [1])).Message,
                StringComparison.Ordinal
            );
        });
}
