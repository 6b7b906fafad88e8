using StochasticGames.Isaacs;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// An equation with a horizon, by the implicit Euler method. From vᴺ, the terminal value, each earlier slice solves
/// <code>(vⁿ⁺¹ − vⁿ)/Δt + max over a, min over b of (L_h(vⁿ; (tₙ, x, a, b)) + r(tₙ, x, a, b)) = 0.</code>
/// That is (17) of Akian and Detournay with a greater discount and another reward, so their methods solve it. The
/// scheme is monotone for any Δt, and of first order in it.
/// </summary>
internal static class BackwardEuler
{
    public static void Run(TimeMarch march, CancellationToken cancellation)
    {
        march.Begin(cancellation);
        while (march.BeginStep())
        {
            // The later slice is a better start than a coarser grid's solution.
            var current = new Approximation(new GridScheme(march.Next, march.Step, cancellation));
            foreach (int x in current.Scheme.Inner)
            {
                current.V[x] = march.Step.Later[x];
            }

            PolicyImprovement.ImproveBoth(current);
            SolvedStep solved = SolveStep(current, march);
            march.EndStep(solved, () => NodePolicy.Named(current.Scheme.Problem, x => current.Policy[x].ToChoice()));
        }
    }

    private static SolvedStep SolveStep(Approximation current, TimeMarch march)
    {
        IsaacsOptions options = march.StepOptions;
        var progress = new IsaacsProgress(options, CancellationToken.None);
        GridOutcome outcome = new GridSolver(options, progress, march.Scales).Solve(current, options.Tolerance);
        GridResidual r = PolicyImprovement.ImproveBoth(current);
        current.RequireMonotone();
        double error = outcome.Rule.EstimateError(r);
        return new SolvedStep(outcome.Stop, current.V, Norm(current.V), r.Norm, error, current.Scheme.Scale);
    }
}
