using StochasticGames.Control;
using StochasticGames.Optimized;
using StochasticGames.Papers.AllaFalconeKalise;

namespace StochasticGames.PaperTables;

public sealed class AllaFalconeKaliseTests
{
    [Theory]
    [InlineData(1, true)]
    [InlineData(0.8, false)]
    public void Table56HasATimeStepOfOneCellAndNotTheStatedOne(double courant, bool matches)
    {
        double error = ErrorTable.Errors(OptimizedEngine.Instance, Problems.Test4(nodes: 41, courant)).Maximum;
        Assert.Equal(matches, Printed(table: "5.6", row: "41", column: "L∞").Matches(error));
    }

    [Theory]
    [InlineData(0.15, true)]
    [InlineData(0.3, false)]
    public void Table53HasHalfTheStatedTimeStep(double courant, bool matches)
    {
        ControlOptions options = Experiments.PaperOptions with { Method = ControlMethod.ValueIteration, Start = 3.5 };
        ControlSolution solution = OptimizedEngine.Instance.Control.Solve(
            Problems.VanDerPol(nodes: 81, courant),
            options
        );
        Assert.Equal(matches, Printed(table: "5.3", row: "81", column: "VI").Matches(solution.Iterations));
    }

    /// <summary>A Galerkin projection of the Laplacian has its slowest rate just above the true π²/80.</summary>
    [Fact]
    public void TheReducedModelKeepsTheSlowestMode()
    {
        const double projectionError = 1e-5;
        double slowestRate = HeatControl.Model.A.Evd().EigenValues.Max(value => value.Real);
        Assert.Equal(-Math.PI * Math.PI / 80, slowestRate, projectionError);
    }

    private static Papers.PrintedNumber Printed(string table, string row, string column) =>
        Experiments
            .Paper.Printed.Single(cell => cell.Table == table && cell.Row == row && cell.Column == column)
            .Printed;
}
