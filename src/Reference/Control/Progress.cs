using StochasticGames.Control;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Control;

/// <summary>
/// Follows an algorithm on one mesh: counts its iterates, shows them to the observer, and asks the stopping rule. It
/// keeps the last one, which is the answer even if the algorithm is cancelled in the middle of the next.
/// </summary>
/// <param name="bellman">The operator on that mesh.</param>
/// <param name="options">The tolerance, the iteration limit and the observer.</param>
/// <param name="earlier">The coarse phase, whose count this one continues; null if there is none.</param>
internal sealed class Progress(Bellman bellman, ControlOptions options, Progress? earlier = null)
{
    /// <summary>Those on this mesh.</summary>
    private int iterations;

    public StoppingRule Rule { get; } = new(bellman.Scheme, options, bellman.Cancellation);

    /// <summary>The number k of the last iterate.</summary>
    public int Iterations => (earlier?.Iterations ?? 0) + iterations;

    /// <summary>The last iterate; null before the first.</summary>
    public double[]? Last { get; private set; }

    /// <summary>That of the last iterate; null before the first.</summary>
    public Accuracy? Accuracy { get; private set; }

    /// <summary>Why the rule ended the algorithm; null if it has not.</summary>
    public Stop? Stop { get; private set; }

    /// <summary>Takes the next iterate V, with TV. The caller must not change V afterwards.</summary>
    public bool ShouldStop(double[] v, double[] tv)
    {
        double change = double.PositiveInfinity;
        if (Last is not null)
        {
            iterations++;

            // Algorithm 3 compares two policies' values. A given first policy's may equal V⁰, and that shows nothing.
            if (iterations > 1 || !options.HasGivenFirstPolicy)
            {
                change = Distance(v, Last);
            }
        }

        Last = v;
        Accuracy = Accuracy.Of(bellman.Scheme, v, tv, options.Tolerance);
        options.Observer?.Invoke(new Iterate(Iterations, Accuracy.Residual, Accuracy.Bound, bellman.Shown(v)));
        Stop = Rule.Check(Iterations, new StoppingRule.Measure(Accuracy, change));
        return Stop is not null;
    }
}
