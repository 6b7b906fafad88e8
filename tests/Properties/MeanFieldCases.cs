using StochasticGames.Formats;
using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Tests;

namespace StochasticGames.Properties;

/// <summary>Games whose equilibrium is known from elsewhere. The scheme is of first order, so 2·(fine) − (coarse) is of second.</summary>
public sealed class MeanFieldCases
{
    public static TheoryData<string> Names => Engines.Names;

    /// <summary>With m = φ², λ is the lowest eigenvalue of −2φ″ + 10 cos(2πx)φ, which is 2π² times Mathieu's a₀(10/4π²).</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Mathieu(string engine)
    {
        (double q, double a) = (10 / (4 * Math.PI * Math.PI), 0);
        for (int k = 0; k < 30; k++)
        {
            a = 2 * q * q / (a - 4 - (q * q / (a - 16 - (q * q / (a - 36)))));
        }

        MeanFieldSolution[] runs = [.. new List<int> { 200, 400 }.Select(nodes => Solve(engine, Circle(nodes, 1) with { Coupling = (x, _, _) => 10 * double.CosPi(2 * x[0]) }))];
        Assert.Equal(2 * Math.PI * Math.PI * a, (2 * runs[1].ErgodicConstant!.Value) - runs[0].ErgodicConstant!.Value, 5.0 / (200 * 200));
        double[] spreads = [.. runs.Select(run => run.Density.Zip(run.Values, (m, u) => Math.Log(m) + u).ToArray()).Select(gibbs => gibbs.Max() - gibbs.Min())];
        Assert.Equal(2, spreads[0] / spreads[1], 0.05);
    }

    /// <summary>With no coupling, u = −2ε log φ for a solution φ of the backward heat equation.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void HopfCole(string engine)
    {
        const double Viscosity = 0.2, Length = 0.2;
        double[] errors = [.. new List<int> { 20, 40, 80 }.Select(nodes =>
        {
            MeanFieldProblem problem = Circle(nodes, Viscosity) with { Horizon = new Horizon(Length, nodes, _ => 1) { TerminalCost = (x, _, _) => Exact(x[0], 0) } };
            return Solve(engine, problem).Values.Zip(problem.Grid.Tabulate(x => Exact(x[0], Length)), (u, exact) => Math.Abs(u - exact)).Max();
        })];
        Assert.All(errors.Zip(errors.Skip(1)), pair => Assert.Equal(2, pair.First / pair.Second, 0.2));

        static double Exact(double x, double left) => -2 * Viscosity * Math.Log(1 + (0.5 * Math.Exp(-4 * Math.PI * Math.PI * Viscosity * left) * double.CosPi(2 * x)));
    }

    /// <summary>The constants are those of an independent implementation of the scheme, with direct solves in SciPy.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void AgreesWithAnIndependentImplementation(string engine)
    {
        Assert.Equal(0.9780664, Solve(engine, Crowd(200)).ErgodicConstant!.Value, 1e-7);
        Assert.Equal(0.9781752, Solve(engine, Crowd(2000)).ErgodicConstant!.Value, 1e-7);
        var plane = new MeanFieldProblem
        {
            Grid = new Grid(new Axis("x", 0, 1, 50, Periodic: true), new Axis("y", 0, 1, 50, Periodic: true)),
            Viscosity = 1,
            Coupling = (x, m, _) => (m * m) - double.SinPi(2 * x[0]) - double.SinPi(2 * x[1]) - double.CosPi(4 * x[0]),
        };
        Assert.Equal(0.978407, Solve(engine, plane).ErgodicConstant!.Value, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AHamiltonianOfOnesOwnSolvesLikeTheBuiltInOne(string engine)
    {
        var options = new MeanFieldOptions { Method = MeanFieldMethod.PolicyIteration };
        MeanFieldProblem problem = Crowd(30) with { Hamiltonian = Hamiltonian.Power(2, truncation: 0.2), MaxSpeed = 0.15 };
        Assert.Equal(Solve(engine, problem, options).ErgodicConstant!.Value, Solve(engine, problem with { Hamiltonian = new Huber() }, options).ErgodicConstant!.Value, 1e-8);
    }

    /// <summary>The tunnelling between two equal wells is below rounding, so doubles do not determine how the crowd splits.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void AnUndeterminedSplitIsNeverAWrongAnswer(string engine)
    {
        MeanFieldSolution solution = Engines.Named(engine).MeanField.Solve(Circle(400, 0.01) with { Coupling = (x, _, _) => double.CosPi(4 * x[0]) });
        Assert.True(!solution.Converged || Math.Abs(solution.Density.Take(200).Average() - 1) < 1e-7);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ACancelledSolveReturnsItsStart(string engine)
    {
        MeanFieldSolution solution = Engines.Named(engine).MeanField.Solve(Crowd(30), null, new CancellationToken(canceled: true));
        Assert.Equal((SolveStatus.Cancelled, 0, null), (solution.Status, solution.Iterations, solution.Exploitability));
    }

    private static MeanFieldProblem Crowd(int nodes) => (MeanFieldProblem)ProblemFile.Read(Repository.Example("ergodic-crowd.toml"), nodes);

    private static MeanFieldProblem Circle(int nodes, double viscosity) => new() { Grid = new Grid(new Axis("x", 0, 1, nodes, Periodic: true)), Viscosity = viscosity, Weight = (_, _) => 0.5 };

    private static MeanFieldSolution Solve(string engine, MeanFieldProblem problem, MeanFieldOptions? options = null)
    {
        MeanFieldSolution solution = Engines.Named(engine).MeanField.Solve(problem, options);
        Assert.True(solution.Converged, solution.Reason);
        return solution;
    }

    private sealed class Huber : Hamiltonian
    {
        public override double Value(double s) => s < 0.2 ? s * s : (0.4 * s) - 0.04;

        public override double Slope(double s) => 2 * Math.Min(s, 0.2);

        public override double Curvature(double s) => s < 0.2 ? 2 : 0;
    }
}
