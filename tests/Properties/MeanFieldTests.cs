using StochasticGames.Formats;
using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Tests;

namespace StochasticGames.Properties;

/// <summary>What the gate leaves out: numbers from elsewhere, and a Hamiltonian of one's own.</summary>
public sealed class MeanFieldTests
{
    /// <summary>The last digit of a constant that is given to seven decimals.</summary>
    private const double SeventhDecimal = 1e-7;

    private const double SixthDecimal = 1e-6;

    public static TheoryData<string> Names => Engines.Names;

    /// <summary>
    /// The constants are those of an independent implementation of the scheme, with direct solves in SciPy.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void AgreesWithAnIndependentImplementation(string engine)
    {
        Assert.Equal(0.9780664, Solve(engine, Crowd(200)).ErgodicConstant!.Value, SeventhDecimal);
        Assert.Equal(0.9781752, Solve(engine, Crowd(2000)).ErgodicConstant!.Value, SeventhDecimal);
        var plane = new MeanFieldProblem
        {
            Grid = new Grid(new Axis("x", 0, 1, 50, Periodic: true), new Axis("y", 0, 1, 50, Periodic: true)),
            Viscosity = 1,
            Coupling = (x, m, _) => (m * m) - double.SinPi(2 * x[0]) - double.SinPi(2 * x[1]) - double.CosPi(4 * x[0]),
        };
        Assert.Equal(0.978407, Solve(engine, plane).ErgodicConstant!.Value, SixthDecimal);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AHamiltonianOfOnesOwnSolvesLikeTheBuiltInOne(string engine)
    {
        var options = new MeanFieldOptions { Method = MeanFieldMethod.PolicyIteration };
        MeanFieldProblem bounded = Crowd(30) with { MaxSpeed = 0.15 };
        MeanFieldProblem builtIn = bounded with
        {
            Hamiltonian = Hamiltonian.Power(2, HamiltonianTests.Huber.Truncation),
        };
        MeanFieldProblem own = bounded with { Hamiltonian = new HamiltonianTests.Huber() };

        double expected = Solve(engine, builtIn, options).ErgodicConstant!.Value;
        Assert.Equal(expected, Solve(engine, own, options).ErgodicConstant!.Value, options.Tolerance);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ACancelledSolveReturnsItsStart(string engine)
    {
        var cancelled = new CancellationToken(canceled: true);
        MeanFieldSolution solution = Engines.Named(engine).MeanField.Solve(Crowd(30), cancellation: cancelled);
        Assert.Equal(SolveStatus.Cancelled, solution.Status);
        Assert.Equal(0, solution.Iterations);
        Assert.Null(solution.Exploitability);
    }

    private static MeanFieldProblem Crowd(int nodes) =>
        (MeanFieldProblem)ProblemFile.Read(Repository.Example("ergodic-crowd.toml"), nodes);

    private static MeanFieldSolution Solve(string engine, MeanFieldProblem problem, MeanFieldOptions? options = null)
    {
        MeanFieldSolution solution = Engines.Named(engine).MeanField.Solve(problem, options);
        Assert.True(solution.Converged, solution.Reason);
        return solution;
    }
}
