using System.Globalization;
using StochasticGames.Isaacs;
using StochasticGames.Optimized;
using StochasticGames.Papers;
using StochasticGames.Papers.AkianDetournay;

namespace StochasticGames.PaperTables;

public sealed class AkianDetournayTests
{
    /// <summary>
    /// (23) prints Δv, but only Δv/2 gives Table 8's first row, which needs no solve: MAX stops at the one inner node.
    /// </summary>
    [Theory]
    [InlineData(0.5, true)]
    [InlineData(1, false)]
    public void TheStoppingGameHasHalfThePrintedLaplacian(double diffusion, bool matches)
    {
        var options = new IsaacsOptions { Method = IsaacsMethod.AmgPi, MaxIterations = 1 };
        IsaacsProblem problem = Problems.Stopping(nodes: 3, diffusion);
        var trace = new Trace(OptimizedEngine.Instance, problem, Problems.StoppingSolution, options);
        PrintedCell printed = Experiments.Paper.Printed.Single(cell => cell is { Row: "3 nodes n=1", Column: "r∞" });
        Assert.Equal(matches, printed.Printed.Matches(trace.Rows[0].Residual.Maximum));
    }

    /// <summary>
    /// The text stops at ‖r‖L2 &lt; 0.1h². The printed residuals alone show that Table 8 stops by ‖r‖∞.
    /// </summary>
    [Theory]
    [InlineData("r∞", true)]
    [InlineData("r L2", false)]
    public void Table8StopsByTheMaximumNorm(string norm, bool fits)
    {
        IEnumerable<IGrouping<int, double>> residualsByGrid =
            from cell in Experiments.Paper.Printed
            where cell.Table == "8" && cell.Column == norm
            group cell.Printed.Value by int.Parse(cell.Row.Split(' ')[0], CultureInfo.InvariantCulture);
        Assert.Equal(fits, residualsByGrid.All(EndsAtTheFirstSmallResidual));

        static bool EndsAtTheFirstSmallResidual(IGrouping<int, double> grid)
        {
            double h = 1.0 / (grid.Key - 1);
            return grid.ToList().FindIndex(residual => residual < 0.1 * h * h) == grid.Count() - 1;
        }
    }

    /// <summary>
    /// The tables are run with each player on its own upwind side. The discrete max-min leads to the same solution, far
    /// within the grid's error of 1e-4.
    /// </summary>
    [Fact]
    public void ThePapersImprovementStepSolvesAlmostTheSameEquation()
    {
        var options = new IsaacsOptions { Method = IsaacsMethod.AmgPi, Threshold = _ => 1e-13 };
        Assert.Equal(
            OptimizedEngine.Instance.Isaacs.Solve(Problems.Smooth(65)).Values,
            OptimizedEngine.Instance.Isaacs.Solve(Problems.SmoothAsComputed(65), options).Values,
            (a, b) => Math.Abs(a - b) < 1e-5
        );
    }
}
