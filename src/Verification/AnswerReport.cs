namespace StochasticGames.Verification;

/// <summary>
/// What is proven about an answer. Every bound is rounded outward, and is infinite where nothing could be proven.
/// </summary>
public sealed record AnswerReport
{
    /// <summary>
    /// No value, or the gain, is further from the truth. Under the average criterion it also bounds the residual of the
    /// relative values, beyond their rounding.
    /// </summary>
    public required double ErrorAtMost { get; init; }

    /// <summary>The value of <see cref="WorstState"/>, or the gain, is at least this far from the truth.</summary>
    public required double ErrorAtLeast { get; init; }

    /// <summary>
    /// The state where the error is proven largest; or, if no error is proven, where its bound is. If any states fail,
    /// it is one of them.
    /// </summary>
    public required int WorstState { get; init; }

    /// <summary>A lower bound on each state's true value or gain.</summary>
    public required IReadOnlyList<double> Lower { get; init; }

    /// <summary>An upper bound on it.</summary>
    public required IReadOnlyList<double> Upper { get; init; }

    /// <summary>
    /// The most by which MAX's strategy can fall short of the value in any state; null if none was given.
    /// </summary>
    public double? MaxLoss { get; init; }

    /// <summary>The same for MIN's.</summary>
    public double? MinLoss { get; init; }

    /// <summary>
    /// The tolerance times the largest finite |value|; or, where all values are near zero, what rounding explains. A
    /// state on a far smaller scale is allowed less, and if any state fails, this is what <see cref="WorstState"/> is
    /// allowed.
    /// </summary>
    public required double Allowed { get; init; }

    /// <summary>Whether the error and both losses are proven to be within <see cref="Allowed"/>.</summary>
    public bool Passed => ErrorAtMost <= Allowed && (MaxLoss ?? 0) <= Allowed && (MinLoss ?? 0) <= Allowed;

    /// <summary>What the state on the smallest scale is allowed.</summary>
    internal double LeastAllowed { get; init; }

    /// <summary>Whether only a strategy can be to blame for a failure.</summary>
    internal bool ValuesPass { get; init; }
}
