namespace StochasticGames.Papers;

/// <summary>How a computed number compares with the paper. docs/papers.md states the rule, and <see cref="PrintedCell.Judge"/> applies it.</summary>
internal enum Verdict
{
    Exact,
    Close,
    Erratum,
    Differs,
    Timing,
    Holds,
    Fails,
}
