using StochasticGames.MeanField;

namespace StochasticGames.Reference.MeanField;

/// <summary>
/// How the costs answer when the uniform density rises by a thousandth. This is not part of the paper.
/// </summary>
/// <param name="LeastScale">
/// The largest change of the costs at any node. Values that cancel to less than this are measured against it.
/// </param>
/// <param name="CouplingFalls">Whether σF falls anywhere.</param>
internal sealed record CostSensitivity(double LeastScale, bool CouplingFalls)
{
    private const double Denser = 1.001;

    /// <summary>What the whole density would do to the costs at that rate.</summary>
    public double CrowdingCost => LeastScale / (Denser - 1);

    /// <exception cref="InvalidInputException">The weight or a cost is unusable at the uniform density.</exception>
    public static CostSensitivity Of(
        MeanFieldProblem problem,
        Torus torus,
        Convolution? convolution,
        CancellationToken cancellation
    )
    {
        double m = torus.UniformDensity;
        double km = m * (convolution?.Integral ?? 0);
        double leastScale = Vectors.Tiny;
        bool couplingFalls = false;
        foreach (double[] x in torus.Points)
        {
            cancellation.ThrowIfCancellationRequested();
            problem.RequirePositiveWeight(x, m);
            double couplingRise = CouplingRise(problem, x, m, km);
            double change = Math.Abs(couplingRise) + Math.Abs(TerminalRise(problem, x, m, km));
            leastScale = double.MaxNumber(leastScale, change);
            couplingFalls |= couplingRise < 0;
        }

        return new CostSensitivity(leastScale, couplingFalls);
    }

    private static double CouplingRise(MeanFieldProblem problem, double[] x, double m, double km)
    {
        double before = problem.CheckedCoupling(x, m, km);
        double after = problem.Coupling(x, Denser * m, Denser * km);
        return problem.Strength * (after - before);
    }

    private static double TerminalRise(MeanFieldProblem problem, double[] x, double m, double km)
    {
        if (problem.Horizon is null)
        {
            return 0;
        }

        double before = problem.CheckedTerminalCost(x, m, km);
        double after = problem.Horizon.TerminalCost(x, Denser * m, Denser * km);
        return after - before;
    }
}
