namespace StochasticGames.Papers;

/// <summary>Computes some rows of one table.</summary>
/// <param name="Table">The table's printed number, or the name of a theorem or figure.</param>
/// <param name="Rows">Which rows, in words.</param>
/// <param name="Run">The computation.</param>
internal sealed record Experiment(string Table, string Rows, Func<Engine, IEnumerable<Finding>> Run)
{
    /// <summary>It takes more than seconds, and runs only on request.</summary>
    public bool IsLong { get; init; }
}
