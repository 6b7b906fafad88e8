using StochasticGames.Control;
using StochasticGames.Formats;
using StochasticGames.Optimized;
using StochasticGames.Tests;

namespace StochasticGames.Properties;

/// <summary>
/// A target or an obstacle in a file is searched by bounding its formula, which finds what no sample would.
/// </summary>
public sealed class RegionFormulaTests : IDisposable
{
    private const string Disc = "(x + 0.5)^2 + y^2 <= 0.0101";
    private const double Cell = 0.1;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>
    /// Each formula is compared with its own value at a point, so that a box around the point must not be ruled out.
    /// </summary>
    [Theory]
    [InlineData("-x * y + x / (y - 0.3) - r")]
    [InlineData("x^2 - y^3 + x^4 + y^5 + x^6 + x^-2 + abs(x)^0.5 + 2^y + abs(y)^x")]
    [InlineData("sin(9 * x)")]
    [InlineData("cos(9 * y)")]
    [InlineData("tan(3 * x)")]
    [InlineData("atan2(y, x)")]
    [InlineData("asin(x) + acos(y) + atan(x) + exp(y) + log(abs(x))")]
    [InlineData("sinh(x) + cosh(3 * y) + tanh(x) + asinh(y) + acosh(2 + x) + atanh(y / 2)")]
    [InlineData("min(x, y, 0.2) - max(x, -y) + floor(4 * x)")]
    [InlineData("if(x > y, x, -y) + (x <= 0.1 or y >= 0.4) - (x != y and y < 0)")]
    public void BoundsEncloseTheFormula(string formula)
    {
        var random = new Random(1);
        MinimumTimeProblem problem = Read($"({formula}) >= z", axes: "z = { from = -1, to = 1, rate = 0 }");
        var region = (IEnclosure)problem.Target.Target!;
        int ruledOut = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            double[] point = [Coordinate(), Coordinate(), 4 * Coordinate()];
            double[] low = [.. point.Select((x, k) => k < 2 ? Math.Max(-1, x - Width()) : x)];
            double[] high = [.. point.Select((x, k) => k < 2 ? Math.Min(1, x + Width()) : x)];
            Assert.True(problem.Target(point) ? region.MayMeet(low, high) : !region.Fills(low, high));
            ruledOut += !region.MayMeet(low, high) || region.Fills(low, high) ? 1 : 0;
        }

        Assert.InRange(ruledOut, 1000, 2000);

        double Coordinate() => (2 * random.NextDouble()) - 1;
        double Width() => Math.Pow(random.NextDouble(), 4) / 2;
    }

    [Theory]
    [InlineData("abs(x - 0.3 * y - 0.013) < 1e-9")]
    [InlineData("x == 0.0137")]
    [InlineData("abs(r - 0.3333) < 1e-7")]
    public void AWallOfAnyThinnessIsFound(string obstacle) =>
        Assert.Equal(double.PositiveInfinity, TimeFromTheRight(Read(Disc, $"obstacle = '{obstacle}'")));

    /// <summary>The bounds on atan2 never narrow along its jump, which runs through the gap.</summary>
    [Fact]
    public void AJumpInAFormulaIsNoWall() =>
        Assert.True(
            double.IsFinite(
                TimeFromTheRight(Read(Disc, "obstacle = 'abs(r - 0.3333) < 1e-7 and abs(atan2(y, x + 0.5)) < 2.5'"))
            )
        );

    [Theory]
    [InlineData("x == 0.8137 and y == 0.0123")]
    [InlineData("abs(x + 0.01 * y - 0.8137) < 1e-9")]
    public void APieceOfAnySmallnessIsFound(string piece) =>
        Assert.Equal(0.3137, TimeFromTheRight(Read($"{Disc} or {piece}")), Cell / 2);

    [Theory]
    [InlineData("x > 2", "", "nor any other point of the box")]
    [InlineData(Disc, "obstacle = 'x < 0'", "which covers it")]
    [InlineData("abs(x - 0.05) < 0.01", "", "choose 'nodes'")]
    public void OtherNodesAreAdvisedOnlyWhereTheyCanHelp(string target, string keys, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<InvalidInputException>(() => TimeFromTheRight(Read(target, keys))).Message,
            StringComparison.Ordinal
        );

    private static double TimeFromTheRight(MinimumTimeProblem problem) =>
        OptimizedEngine.Instance.Control.Solve(problem).ValueAt(0.5, 0);

    private MinimumTimeProblem Read(string target, string keys = "", string axes = "") =>
        (MinimumTimeProblem)
            ProblemFile.Read(
                scratch.Write(
                    "walker.toml",
                    $$"""
                    kind = "minimum-time"
                    nodes = 21
                    target = "{{target}}"
                    {{keys}}
                    define.r = "sqrt((x + 0.5)^2 + y^2)"
                    control.h = { from = "-pi", to = "pi", points = 16, periodic = true }
                    [state]
                    x = { from = -1, to = 1, rate = "cos(h)" }
                    y = { from = -1, to = 1, rate = "sin(h)" }
                    {{axes}}
                    """
                )
            );
}
