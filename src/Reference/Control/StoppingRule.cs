using StochasticGames.Control;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Control;

/// <summary>
/// When an iteration ends. With a threshold C it is the paper's rule of section 3.1, ‖Vᵏ⁺¹ − Vᵏ‖∞ &lt; CΔx². Without
/// one, the bound of <see cref="Accuracy"/> must meet the tolerance.
/// </summary>
/// <remarks>
/// Δx is the smallest step of any axis. The paper's C = 1/5 is not the default: set <c>Threshold</c> for it. The base
/// class asks in turn: converged, cancelled, a reason to give up, the iteration limit.
/// </remarks>
internal sealed class StoppingRule(Scheme scheme, ControlOptions options, CancellationToken cancellation)
    : StoppingRule<StoppingRule.Measure>(options.MaxIterations, cancellation)
{
    /// <summary>Whether (3.1) may end with the step from v to next. It has the same C, or half the tolerance.</summary>
    public bool EndsEvaluation(double[] v, double[] next)
    {
        if (options.Threshold is { } c)
        {
            return MeetsThreshold(Distance(next, v), c);
        }

        var accuracy = Accuracy.Of(scheme, v, next, options.Tolerance / 2);
        return accuracy.MeetsTolerance || accuracy.IsAtRounding;
    }

    protected override bool HasConverged(Measure measure) =>
        options.Threshold is { } c ? MeetsThreshold(measure.Change, c) : measure.Accuracy.MeetsTolerance;

    protected override Stop? ReasonToGiveUp(int n, Measure measure)
    {
        bool cannotImprove = measure.Accuracy.IsAtRounding || measure.Change == 0;
        return options.Threshold is null && cannotImprove ? Stop.ResidualAtRounding : null;
    }

    private bool MeetsThreshold(double change, double c) => change < c * Math.Pow(scheme.Grid.Step, 2);

    /// <summary>What is known of an iterate Vᵏ.</summary>
    /// <param name="Accuracy">What TVᵏ proves about it.</param>
    /// <param name="Change">‖Vᵏ − Vᵏ⁻¹‖∞; infinite for the start.</param>
    internal sealed record Measure(Accuracy Accuracy, double Change);
}
