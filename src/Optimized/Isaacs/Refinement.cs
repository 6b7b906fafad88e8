using StochasticGames.Isaacs;
using StochasticGames.Linear;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Policy iteration for the small values beside huge ones. Its linear solves leave out each residual that is negligible
/// at its own node: the rounding of the huge values would otherwise be all that they see.
/// </summary>
internal sealed class Refinement(Approximation current, Policy policy, RefinementRule rule, IsaacsMethod method)
{
    /// <summary>MIN's policy settles in a few steps. If it has not, the next outer step goes on with it.</summary>
    private const int MostInnerSteps = 20;

    /// <summary>Each linear solve gains six digits, which multigrid reaches well before rounding.</summary>
    private const double Reduction = 1e-6;

    private readonly LinearOptions linear = new()
    {
        Method = method == IsaacsMethod.PolicyIteration ? LinearMethod.SparseLu : LinearMethod.Classical,
        Tolerance = Reduction,
    };

    /// <summary>One outer step. It leaves F(v) − v in the approximation, and returns its norm.</summary>
    public double Step()
    {
        policy.ImproveBoth();
        int innerSteps = 0;
        do
        {
            policy.Evaluation.Correct(linear, negligible: node => rule.AllowedAt(node) / MixedScales.Leeway);
            policy.ImproveMin();
            innerSteps++;
        } while (innerSteps < MostInnerSteps && rule.Excess() > 0);

        policy.ImproveBoth();
        return Vectors.Norm(current.Residual);
    }
}
