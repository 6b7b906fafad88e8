using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>The coefficients of L(v; (x, a, b)) + r(x, a, b) in (10).</summary>
/// <param name="Diffusion">The paper's aᵢᵢ.</param>
/// <param name="Cross">For each pair of correlated axes, the paper's aᵢⱼ + aⱼᵢ.</param>
/// <param name="Drift">The paper's bᵢ, without the drifts α and β that the players add.</param>
/// <param name="DiscountRate">λ.</param>
/// <param name="Reward">r, without the cost of β.</param>
internal sealed record NodeCoefficients(
    double[] Diffusion,
    double[] Cross,
    double[] Drift,
    double DiscountRate,
    double Reward
)
{
    /// <summary>Calls the problem's dynamics.</summary>
    /// <exception cref="InvalidInputException">
    /// A number is not finite, a diffusion or λ is negative, or the cross terms have no monotone stencil.
    /// </exception>
    public static NodeCoefficients At(IsaacsProblem problem, double[] x, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double[] all = new double[problem.CoefficientCount];
        problem.Evaluate(x, a, b, all);
        Coefficients given = problem.View(all);
        return new NodeCoefficients(
            given.Diffusion.ToArray(),
            given.Cross.ToArray(),
            given.Drift.ToArray(),
            given.DiscountRate,
            given.Reward
        );
    }

    /// <summary>bᵢ + αᵢ + βᵢ, whose sign picks the side in (14).</summary>
    public double NetDrift(int i, NodePolicy policy) => Drift[i] + policy.Alpha[i] + policy.Beta[i];
}
