using StochasticGames.Formats.Toml;
using StochasticGames.Isaacs;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// Reads the jump rates of the discrete axes. Entry [i][j] is that from the i-th value to the j-th: a number, or a
/// formula of the state and the time.
/// <code>
/// state.z = { values = [0.1, 0.2], rates = [[0, 0.02], ["0.03 * (1 + x)", 0]] }
/// </code>
/// </summary>
internal sealed class RatesTable
{
    private readonly ProblemSource source;
    private readonly TimeSource time;

    /// <summary>For each discrete axis, its rows.</summary>
    private readonly Dictionary<int, Row[]> rows = [];

    public RatesTable(ProblemSource source, TimeSource time)
    {
        this.source = source;
        this.time = time;
        foreach (int k in source.Grid.DiscreteAxes)
        {
            TomlValue table = source.Axes[k].Required("rates");
            int count = source.Grid.Axes[k].Nodes;
            if (!HasItems(table, count) || !table.Items().All(row => HasItems(row, count)))
            {
                throw table.Refusal(
                    $"'rates' of axis {Wording.Quote(source.State[k])} must have "
                        + $"{Wording.Counted(count, "row")} of {Wording.Counted(count, "rate")}, one for each value"
                );
            }

            rows[k] = [.. table.Items().Select(ReadRow)];
        }
    }

    private delegate void Row(ReadOnlySpan<double> x, double t, Span<double> rates);

    /// <summary>The entries that are not plain numbers.</summary>
    public List<TomlValue> Formulas { get; } = [];

    /// <returns>Null if there is no discrete axis.</returns>
    public JumpRates? At(double t) => rows.Count == 0 ? null : (x, axis, from, rates) => rows[axis][from](x, t, rates);

    private static bool HasItems(TomlValue value, int count) =>
        value.Content is List<TomlValue> items && items.Count == count;

    private Row ReadRow(TomlValue row)
    {
        IReadOnlyList<TomlValue> entries = row.Items();
        if (entries.All(entry => entry.Content is double))
        {
            double[] numbers = [.. entries.Select(entry => (double)entry.Content!)];
            return (_, _, rates) => numbers.CopyTo(rates);
        }

        Formulas.AddRange(entries);
        return source.Formulas.Compile<Row>(entries, source.State, time.Names);
    }
}
