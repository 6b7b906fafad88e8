namespace StochasticGames.Benchmarks.Compare.Judging;

/// <summary>A job's rounds, or why it has none: a wrong answer has no time.</summary>
internal sealed record JobResult(string Family, string Name, IReadOnlyList<Round> Rounds, string? Failure = null);
