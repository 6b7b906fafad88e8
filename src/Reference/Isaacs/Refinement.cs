using StochasticGames.Isaacs;
using StochasticGames.Linear;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// Algorithm 1 once more, for small values that stand beside huge ones. The paper has no such case. The linear solves
/// leave out each residual that is negligible at its own node, since the rounding of the huge values would otherwise be
/// all that they see. It ends by <see cref="RefinementRule"/>.
/// </summary>
internal static class Refinement
{
    /// <summary>MIN's policy settles in a few steps. If it has not, the next outer step goes on with it.</summary>
    private const int MostInnerSteps = 20;

    public static void Run(Approximation current, RefinementRule rule, IsaacsProgress progress)
    {
        GridResidual r;
        do
        {
            for (int k = 0; k < MostInnerSteps; k++)
            {
                PolicyEvaluation.SolveIgnoring(current, NestedPolicyIteration.Lu, NegligibleAt);
                r = PolicyImprovement.ImproveMin(current);
                if (rule.Excess(r) == 0)
                {
                    break;
                }
            }

            r = PolicyImprovement.ImproveBoth(current);
        } while (!progress.ShouldStop(r));

        // What a node is allowed includes a leeway for rounding. Only what is small without that is left out.
        double NegligibleAt(int x) => rule.AllowedAt(x) / MixedScales.Leeway;
    }
}
