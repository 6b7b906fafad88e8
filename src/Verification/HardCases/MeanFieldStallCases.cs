using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>Games whose steps become tiny while the residual stays, through rounding or not.</summary>
internal sealed class MeanFieldStallCases(IMeanFieldSolver solver)
{
    /// <summary>Far above what rounding leaves in these games, and far below what their stalls do.</summary>
    private const double SmallResidual = 1e-4;

    /// <summary>Enough for every method to end by its own rule, but for the long path of viscosities.</summary>
    private const int MostIterations = 80;

    /// <summary>The factor of a cost that is steep enough to magnify the last bits of m above the tolerance.</summary>
    private const double Steep = 1e10;

    public IEnumerable<Law> All => [JumpingCost, SteepLimit, SteepRounding, NoUselessAdvice];

    public Law JumpingCost =>
        Law.HardCase("a cost that jumps with m is never converged at a large residual", CheckJumpingCost);

    public Law SteepLimit =>
        Law.HardCase("a steep limit on the density is never converged at a large residual", CheckSteepLimit);

    public Law SteepRounding =>
        Law.HardCase("a residual that the rounding of a steep cost explains is converged", CheckSteepRounding);

    public Law NoUselessAdvice => Law.HardCase("a coupling that rises with m is not advised to", CheckNoUselessAdvice);

    private static double Sine(ReadOnlySpan<double> x) => double.SinPi(2 * x[0]);

    private static double JumpAtOne(double m) => m > 1 ? 1 : 0;

    private static MeanFieldProblem Circle(int nodes, double viscosity, CrowdCost coupling) =>
        new()
        {
            Grid = new Grid(new Axis("x", 0, 1, nodes, Periodic: true)),
            Viscosity = viscosity,
            Coupling = coupling,
        };

    private void CheckJumpingCost()
    {
        MeanFieldProblem problem = Circle(nodes: 20, viscosity: 0.3, (x, m, _) =>
            (Steep * JumpAtOne(m)) + (10 * Sine(x))
        );
        var horizon = new Horizon(Length: 1, Steps: 5, InitialDensity: _ => 1);
        ExpectNoFalseConvergence(problem with { Hamiltonian = Hamiltonian.Power(3), Horizon = horizon });
    }

    private void CheckSteepLimit()
    {
        CrowdCost coupling = (x, m, _) => (Steep * Math.Max(0, m - 1)) + (0.01 * Sine(x));
        ExpectNoFalseConvergence(Circle(nodes: 32, viscosity: 0.3, coupling));
    }

    private void CheckSteepRounding()
    {
        const double PotentialHeight = 1e6;
        CrowdCost coupling = (x, m, _) => (Steep * Math.Log(m)) + (PotentialHeight * Sine(x));
        solver.Solve(Circle(nodes: 32, viscosity: 0.3, coupling)).Converged(MeanFieldMethod.Auto);
    }

    /// <summary>The density would settle at the jump, so there is no equilibrium.</summary>
    private void CheckNoUselessAdvice()
    {
        CrowdCost coupling = (x, m, _) => (5 * JumpAtOne(m)) + Sine(x);
        string? reason = solver.Solve(Circle(nodes: 8, viscosity: 0.1, coupling)).Reason;
        Expect.That(
            reason is not null && !reason.Contains("rises", StringComparison.Ordinal),
            $"Expected a reason without advice on the coupling, but it is '{reason}'."
        );
    }

    private void ExpectNoFalseConvergence(MeanFieldProblem problem)
    {
        foreach (MeanFieldMethod method in Enum.GetValues<MeanFieldMethod>())
        {
            var options = new MeanFieldOptions { Method = method, MaxIterations = MostIterations };
            MeanFieldSolution solution = solver.Solve(problem, options);
            Expect.That(
                !solution.Converged || solution.Residual <= SmallResidual,
                $"Expected {method} not to be converged at a residual of {solution.Residual}."
            );
        }
    }
}
