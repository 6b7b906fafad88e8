namespace StochasticGames.Papers;

/// <summary>
/// How a computed number compares with the paper. The report states the rule, and <see cref="PrintedCell.Judge"/>
/// applies it.
/// </summary>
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
