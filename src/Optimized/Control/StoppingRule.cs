using StochasticGames.Control;

namespace StochasticGames.Optimized.Control;

/// <summary>Stops when the proven bound meets the tolerance, or at the paper's ‖Vᵏ⁺¹ − Vᵏ‖∞ &lt; CΔx².</summary>
internal sealed class StoppingRule(Scheme scheme, ControlOptions options, CancellationToken cancellation)
    : StoppingRule<StoppingRule.Measure>(options.MaxIterations, cancellation)
{
    /// <summary>The paper's CΔx²; null if the tolerance decides.</summary>
    private readonly double? threshold = options.Threshold * Math.Pow(scheme.Grid.Step, 2);

    /// <summary>Whether the iteration (3.1) for a policy's value may end. It gets half of the tolerance.</summary>
    public bool EndsEvaluation(double[] v, double[] next)
    {
        if (threshold is not null)
        {
            return Vectors.Distance(next, v) < threshold;
        }

        double tolerance = options.Tolerance / 2;
        var accuracy = Accuracy.Of(scheme, v, next, tolerance);
        return accuracy.IsAtRounding || accuracy.Meets(tolerance);
    }

    protected override bool HasConverged(Measure measure) =>
        threshold is null ? measure.Accuracy.Meets(options.Tolerance) : measure.Change < threshold;

    protected override Stop? ReasonToGiveUp(int n, Measure measure)
    {
        if (threshold is null && (measure.Accuracy.IsAtRounding || measure.Change == 0))
        {
            return Stop.ResidualAtRounding;
        }

        return null;
    }

    /// <param name="Accuracy">What TVᵏ proves about Vᵏ.</param>
    /// <param name="Change">‖Vᵏ − Vᵏ⁻¹‖∞; infinite for the start.</param>
    internal readonly record struct Measure(Accuracy Accuracy, double Change);
}
