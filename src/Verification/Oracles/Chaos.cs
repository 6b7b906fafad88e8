using StochasticGames.Control;
using StochasticGames.Reference;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// A held control is followed for hundreds of steps. In a chaotic flow the last bit of the first step then decides
/// whether the path stays in the box, and two right solvers may disagree.
/// </summary>
internal static class Chaos
{
    /// <summary>Changes of the time step by a few roundings, as shares of it.</summary>
    private static readonly double[] Nudges = [1e-15, -1e-15, 1e-14, -1e-14];

    /// <summary>A nudge that moves T by more than this has been magnified a hundred million times.</summary>
    private const double Jump = 1e-6;

    /// <summary>
    /// Runs a check. If it fails where the oracle's viable nodes, or Reference's T, hang on rounding, it does not
    /// apply.
    /// </summary>
    public static void Excusing(ControlProblem problem, Action check)
    {
        try
        {
            check();
        }
        catch (Mismatch)
        {
            Inapplicable.If(DecidesViability(problem), "rounding decides which nodes are viable");
            Inapplicable.If(DecidesOperator(problem), "rounding decides where a held control leads");
            throw;
        }
    }

    private static bool DecidesOperator(ControlProblem problem)
    {
        IControlSolver reference = ReferenceEngine.Instance.Control;
        double[] v = [.. Enumerable.Range(0, problem.Grid.Count).Select(node => (1 + Math.Sin(node)) / 2)];
        double[] tv = reference.Apply(problem, v);
        return Nudges.Any(nudge =>
            reference
                .Apply(problem with { TimeStep = (1 + nudge) * problem.TimeStep }, v)
                .Zip(tv)
                .Any(pair => Math.Abs(pair.First - pair.Second) > Jump)
        );
    }

    private static bool DecidesViability(ControlProblem problem)
    {
        bool[] notViable = new ControlMdp(problem).NotViable;
        return Nudges.Any(nudge =>
            !new ControlMdp(problem with { TimeStep = (1 + nudge) * problem.TimeStep }).NotViable.SequenceEqual(
                notViable
            )
        );
    }
}
