using StochasticGames.Formats;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Linear;
using StochasticGames.Tests;

namespace StochasticGames.Properties;

/// <summary>Kinds of fault that users have reported against other multigrid and finite-difference solvers.</summary>
public sealed class MultigridHardCases
{
    private const int Size = 200;

    private static readonly double[] Ones = [.. Enumerable.Repeat(1.0, Size)];

    [Fact]
    public void AnEmptyCoarseLevel() => Assert.All(AllMethods(Tridiagonal(0, _ => 1, 0)), solve => Assert.Equal(Ones, solve().Values, (a, b) => Math.Abs(a - b) < 1e-13));

    [Fact]
    public void ANonsymmetricMatrix() => Assert.All(AllMethods(Tridiagonal(-11, _ => 12, -1)), solve =>
    {
        // Away from the last row, 10 (xᵢ − xᵢ₋₁) = 1.
        LinearSolution solution = solve();
        Assert.True(solution.Converged, solution.Reason);
        Assert.Equal(10, solution.Values[99], 1e-6);
    });

    [Fact]
    public void AZeroDiagonalIsNamed() => Assert.All(AllMethods(Tridiagonal(-1, i => i == 17 ? 0 : 2, -1)), solve =>
        Assert.StartsWith("row 17: the diagonal entry is 0", Assert.Throws<InvalidInputException>(solve).Message, StringComparison.Ordinal));

    [Fact]
    public void ANegatedMatrixIsSolvedOrNamed() => Assert.All(Engines.Both, engine =>
    {
        SparseMatrix a = Tridiagonal(1, _ => -2, 1);
        Assert.Equal(-100, engine.LinearSystems.Solve(a, Ones, new LinearOptions { Method = LinearMethod.SparseLu }).Values[0], 1e-9);
        Assert.StartsWith("row 0: the diagonal entry is -2", Assert.Throws<InvalidInputException>(() => engine.LinearSystems.Solve(a, Ones)).Message, StringComparison.Ordinal);
    });

    [Fact]
    public void ASingularSystemSaysSo() => Assert.All(AllMethods(Tridiagonal(-1, i => i is 0 or Size - 1 ? 1 : 2, -1)), solve =>
    {
        LinearSolution solution = solve();
        Assert.Contains("singular", solution.Reason, StringComparison.Ordinal);
        Assert.All(solution.Values, x => Assert.True(double.IsFinite(x)));
    });

    [Fact]
    public void AZeroGradientGivesNoNaN() => Assert.All(AllMethods(Square(9, (_, _, _, c) => c.Diffusion.Fill(1)) with { MaxDriftRadius = 1, MinDriftCost = 1 }), solution =>
        Assert.All(solution.Values.Concat(solution.Controls.SelectMany(control => control.Values)), x => Assert.Equal(0, x)));

    [Fact]
    public void StoppingEverywhere() => Assert.All(AllMethods(Square(9, (_, _, _, c) => (c.Diffusion[0], c.Reward) = (1, -1)) with { MaxStop = _ => 0 }), solution =>
        Assert.All(solution.Stops, stop => Assert.Equal(1, stop)));

    [Fact]
    public void ASymmetricProblemHasASymmetricAnswer() => Assert.All(
        AllMethods(Square(10, (x, _, _, c) => (c.Diffusion[0], c.Diffusion[1], c.Reward) = (0.1, 0.1, 1 + (x[0] * x[0]))) with { MaxDriftRadius = 1, MinDriftCost = 2 }),
        solution => Assert.Equal(solution.Values, solution.Values.Reverse(), (a, b) => Math.Abs(a - b) < 1e-7));

    /// <summary>With no diffusion and no discount, the first policy never ends. The value is minus the distance to the boundary.</summary>
    [Fact]
    public void TheEikonalEquation() => Assert.All(
        AllMethods(new IsaacsProblem { Grid = new Grid(new Axis("x", -1, 1, 21)), Boundary = _ => 0, MaxDriftRadius = 1, Dynamics = (_, _, _, c) => c.Reward = -1 }),
        solution => Assert.Equal(-1, solution.Values[10], 1e-7));

    [Fact]
    public void TheFarCornerAndOneUlpBeyond()
    {
        var grid = new Grid(new Axis("x", 0, 0.3, 4), new Axis("y", -1, 0.7, 8));
        double[] values = [.. Enumerable.Range(0, grid.Count).Select(node => (double)node)];
        Assert.Equal([31, 31], [grid.Interpolate(values, 0.3, 0.7), grid.Interpolate(values, Math.BitIncrement(0.3), Math.BitIncrement(0.7))]);
    }

    /// <summary>McKean's closed form; the error at 801 nodes is that of first-order differences.</summary>
    [Fact]
    public void TheAmericanPut() => Assert.All(Engines.Both, engine =>
    {
        var put = (IsaacsProblem)ProblemFile.Read(Repository.Example("american-put.toml"));
        IsaacsSolution solution = engine.Isaacs.Solve(put with { Scheme = Scheme.Central });
        double power = 0.1 / 0.09, limit = 100 * power / (1 + power);
        Assert.Equal((100 - limit) * Math.Pow(100 / limit, -power), put.Grid.Interpolate(solution.Values.AsSpan(), 100), 1e-3);
        Assert.Equal(limit, put.Grid.Axes[0][solution.Stops.ToList().IndexOf(0)], put.Grid.Step * 1.5);
    });

    private static SparseMatrix Tridiagonal(double below, Func<int, double> diagonal, double above) =>
        new(Size, Enumerable.Range(0, Size).SelectMany(i => new[] { (i, i - 1, below), (i, i, diagonal(i)), (i, i + 1, above) }).Where(entry => entry.Item2 is >= 0 and < Size));

    private static IsaacsProblem Square(int nodes, IsaacsDynamics dynamics) => new() { Grid = new Grid(new Axis("x", -1, 1, nodes), new Axis("y", -1, 1, nodes)), Boundary = _ => 0, Dynamics = dynamics };

    private static IEnumerable<Func<LinearSolution>> AllMethods(SparseMatrix a) =>
        from engine in Engines.Both from method in Enum.GetValues<LinearMethod>() select (Func<LinearSolution>)(() => engine.LinearSystems.Solve(a, Ones, new LinearOptions { Method = method }));

    private static IsaacsSolution[] AllMethods(IsaacsProblem problem)
    {
        IsaacsSolution[] solutions = [.. from engine in Engines.Both from method in Enum.GetValues<IsaacsMethod>() select engine.Isaacs.Solve(problem, new IsaacsOptions { Method = method })];
        Assert.All(solutions, solution => Assert.True(solution.Converged, solution.Reason));
        return solutions;
    }
}
