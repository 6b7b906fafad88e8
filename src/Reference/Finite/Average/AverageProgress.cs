using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Follows one solve of an average-reward game: it counts the iterates, shows them to the observer, keeps the one with
/// the narrowest bounds, and asks the <see cref="AverageStoppingRule"/>.
/// </summary>
internal sealed class AverageProgress(MarkovGame game, GameOptions options, CancellationToken cancellation)
{
    /// <summary>Whether undamped sweeps still narrow the bounds is judged after each run of this many.</summary>
    private const int Window = 100;

    /// <summary>They do if the width has fallen to this share.</summary>
    private const double Narrowing = 0.99;

    private readonly AverageStoppingRule rule = new(game, options, cancellation);
    private int iterateCount;
    private GainBounds? last;
    private GainBounds? best;
    private Stop? stop;
    private bool sweepsAreUndamped = options.OnlySweeps;
    private double widthBeforeWindow = double.PositiveInfinity;

    /// <summary>The n of the last iterate wⁿ.</summary>
    public int Iterations => iterateCount - 1;

    /// <summary>The bounds from the last iterate, once there is one.</summary>
    public GainBounds Last => last!;

    /// <summary>The narrowest bounds so far, once there is an iterate.</summary>
    public Gain BestGain => best!.Gain;

    /// <summary>Whether the rule has ended the solve.</summary>
    public bool HasEnded => stop is not null;

    /// <summary>
    /// Takes in the policy improvement at the next iterate, beginning with w⁰. True if the solve has ended, or if it
    /// should go on with <see cref="DampedIteration"/>.
    /// </summary>
    public bool ShouldStopOrHandOver(Improvement step)
    {
        last = new GainBounds(game, step, cancellation);
        int n = iterateCount;
        iterateCount++;
        options.Observer?.Invoke(new Iterate(n, last.Residual, last.Width, step.V));
        if (best is null || last.Width <= best.Width)
        {
            best = last;
        }

        stop = rule.Check(n, new AverageStoppingRule.Measure(last, best));
        if (stop == Stop.Converged)
        {
            // The tolerance is relative to the gain, so narrower bounds around another estimate may have missed it.
            best = last;
        }

        return HasEnded || StartsDamping(n, best.Width);
    }

    /// <summary>The result. An algorithm that ended before the rule had stopped it was cancelled.</summary>
    public GameSolution Solution()
    {
        if (best is null)
        {
            return Unsolved.Of(game);
        }

        Stop end = stop ?? Stop.Cancelled;
        return new GameSolution
        {
            Status = end.Status,
            Reason = end.Reason,
            Iterations = Iterations,
            Residual = best.Residual,
            Gain = best.Gain,
            Values = [.. best.Step.V],

            // Only the gain has bounds, and not the relative values.
            Lower = [.. Enumerable.Repeat(double.NegativeInfinity, game.StateCount)],
            Upper = [.. Enumerable.Repeat(double.PositiveInfinity, game.StateCount)],
            Max = best.Step.F,
            Min = best.Step.G,
        };
    }

    /// <summary>
    /// True once: at the end of the first window in which undamped sweeps have not narrowed the bounds.
    /// </summary>
    private bool StartsDamping(int n, double width)
    {
        if (!sweepsAreUndamped || n % Window != 0)
        {
            return false;
        }

        if (width > Narrowing * widthBeforeWindow)
        {
            sweepsAreUndamped = false;
            return true;
        }

        widthBeforeWindow = width;
        return false;
    }
}
