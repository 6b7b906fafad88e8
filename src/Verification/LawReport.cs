namespace StochasticGames.Verification;

/// <summary>What became of each case of one law.</summary>
public sealed record LawReport
{
    /// <summary>The law in words.</summary>
    public required string Law { get; init; }

    /// <summary>The number of cases that were checked, and held.</summary>
    public required int Passed { get; init; }

    /// <summary>
    /// The number of cases about which the law says nothing, such as a method that may diverge and did. Others were
    /// drawn in their place. The law fails if they are over four in five.
    /// </summary>
    public required int Inapplicable { get; init; }

    /// <summary>
    /// For each case that the solver declined, its reason. See <see cref="GateOptions.SkipUnsupported"/>.
    /// </summary>
    public required IReadOnlyList<string> Declined { get; init; }

    /// <summary>The smallest failure that was found; null if the law held.</summary>
    public BrokenLawException? Failure { get; init; }
}
