using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>
/// Uncoupled games with H = |p|²/2 on the unit circle, which the Hopf–Cole transform u = −2ε log φ makes linear. The
/// scheme is of first order, so its error halves with the step.
/// </summary>
internal sealed class MeanFieldCases(IMeanFieldSolver solver)
{
    /// <summary>After extrapolation, the error of λ is at most this times h².</summary>
    private const double SecondOrderConstant = 5;

    /// <summary>How far terms of second order may move the ratio of two errors from 2, on hundreds of nodes.</summary>
    private const double FineRatioSlack = 0.05;

    /// <summary>The same on tens of nodes.</summary>
    private const double CoarseRatioSlack = 0.2;

    /// <summary>The default tolerance, of a density that reaches about 10.</summary>
    private const double MassTolerance = 1e-7;

    /// <summary>Each pass through Mathieu's continued fraction gains about two digits, so these are plenty.</summary>
    private const int FractionPasses = 30;

    public IEnumerable<Law> All => [Mathieu, HopfCole, EqualWells];

    public Law Mathieu => Law.HardCase("the ergodic game converges to Mathieu's solution", CheckMathieu);

    public Law HopfCole => Law.HardCase("the finite-horizon game converges to the Hopf–Cole solution", CheckHopfCole);

    public Law EqualWells =>
        Law.HardCase(
            "a split between two wells that doubles do not determine is never a wrong answer",
            CheckEqualWells
        );

    private static MeanFieldProblem Circle(int nodes, double viscosity) =>
        new()
        {
            Grid = new Grid(new Axis("x", 0, 1, nodes, Periodic: true)),
            Viscosity = viscosity,
            Weight = (_, _) => 0.5,
        };

    private static MeanFieldProblem TwoWells(double viscosity) =>
        Circle(nodes: 400, viscosity) with
        {
            Coupling = (x, _, _) => double.CosPi(4 * x[0]),
        };

    private static void ExpectEqualSplit(MeanFieldSolution solution)
    {
        int nodes = solution.Values.Length;
        double massOfFirstHalf = solution.Density.Take(nodes / 2).Sum() / nodes;
        Expect.Equal(1.0 / 2, massOfFirstHalf, MassTolerance, "the mass in one of two equal wells");
    }

    /// <summary>
    /// Mathieu's characteristic value a₀(q), for a small q: the fixed point of its continued fraction.
    /// </summary>
    private static double LowestCharacteristicValue(double q)
    {
        double a = 0;
        for (int pass = 0; pass < FractionPasses; pass++)
        {
            double tail = q * q / (a - 16 - (q * q / (a - 36)));
            a = 2 * q * q / (a - 4 - tail);
        }

        return a;
    }

    /// <summary>How far log m + u is from a constant.</summary>
    private static double GibbsError(MeanFieldSolution solution)
    {
        double[] sums = [.. solution.Density.Zip(solution.Values, (m, u) => Math.Log(m) + u)];
        return sums.Max() - sums.Min();
    }

    private MeanFieldSolution Converge(MeanFieldProblem problem) =>
        solver.Solve(problem).Converged(MeanFieldMethod.Auto);

    /// <summary>
    /// With ε = 1 and the cost 10 cos 2πx, the density is φ² ∝ exp(−u), and λ is the lowest eigenvalue of
    /// −2φ″ + 10 cos(2πx)φ. That is 2π² times Mathieu's a₀(10/4π²).
    /// </summary>
    private void CheckMathieu()
    {
        const double Height = 10;
        const int Nodes = 200;
        CrowdCost potential = (x, _, _) => Height * double.CosPi(2 * x[0]);
        MeanFieldSolution coarse = Converge(Circle(Nodes, viscosity: 1) with { Coupling = potential });
        MeanFieldSolution fine = Converge(Circle(2 * Nodes, viscosity: 1) with { Coupling = potential });

        double exact = 2 * Math.PI * Math.PI * LowestCharacteristicValue(Height / (4 * Math.PI * Math.PI));
        double extrapolated = ((2 * fine.ErgodicConstant) - coarse.ErgodicConstant) ?? double.NaN;
        Expect.Equal(exact, extrapolated, SecondOrderConstant / (Nodes * Nodes), "λ, extrapolated to second order,");

        double ratio = GibbsError(coarse) / GibbsError(fine);
        Expect.Equal(2, ratio, FineRatioSlack, "the factor by which log m + u nears a constant");
    }

    private void CheckHopfCole()
    {
        double coarse = HopfColeError(nodes: 20);
        double middle = HopfColeError(nodes: 40);
        double fine = HopfColeError(nodes: 80);
        Expect.Equal([2, 2], [coarse / middle, middle / fine], CoarseRatioSlack, "the factor by which the error falls");
    }

    /// <summary>The error of u at time 0. Here φ solves the backward heat equation, from 1 + ½ cos 2πx.</summary>
    private double HopfColeError(int nodes)
    {
        const double Viscosity = 0.2;
        const double Length = 0.2;
        var horizon = new Horizon(Length, Steps: nodes, InitialDensity: _ => 1)
        {
            TerminalCost = (x, _, _) => Exact(x[0], timeLeft: 0),
        };
        MeanFieldProblem problem = Circle(nodes, Viscosity) with { Horizon = horizon };
        double[] exact = problem.Grid.Tabulate(x => Exact(x[0], timeLeft: Length));
        return Converge(problem).Values.Take(nodes).Minus(exact).Norm();

        static double Exact(double x, double timeLeft)
        {
            double decay = Math.Exp(-4 * Math.PI * Math.PI * Viscosity * timeLeft);
            double phi = 1 + (0.5 * decay * double.CosPi(2 * x));
            return -2 * Viscosity * Math.Log(phi);
        }
    }

    /// <summary>
    /// With much viscosity the split is determined, and must be found. With little, the solver may say that it has not
    /// converged, but may not favour one well.
    /// </summary>
    private void CheckEqualWells()
    {
        ExpectEqualSplit(Converge(TwoWells(viscosity: 0.1)));

        MeanFieldSolution undetermined = solver.Solve(TwoWells(viscosity: 0.01));
        if (undetermined.Converged)
        {
            ExpectEqualSplit(undetermined);
        }
        else
        {
            Expect.That(undetermined.Reason is not null, $"Expected the solver to say why it has not converged.");
            Expect.Equal(1, undetermined.Density.Average(), MassTolerance, "the whole mass");
        }
    }
}
