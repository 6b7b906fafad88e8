using System.Text;
using StochasticGames.Grids;
using static System.FormattableString;

namespace StochasticGames.Verification.Samples;

/// <summary>Lines of the file that states a sample's continuous problem.</summary>
internal static class Toml
{
    public static string Key(string key, FormattableString formula) => $"{key} = \"{Invariant(formula)}\"\n";

    /// <summary>A line for each key that has a formula.</summary>
    public static string Keys(params (string Key, FormattableString? Formula)[] keys)
    {
        var lines = new StringBuilder();
        foreach ((string key, FormattableString? formula) in keys)
        {
            if (formula is not null)
            {
                lines.Append(Key(key, formula));
            }
        }

        return lines.ToString();
    }

    /// <param name="grid">The axes.</param>
    /// <param name="more">An axis's further keys, each after a comma.</param>
    public static string State(Grid grid, Func<int, FormattableString> more)
    {
        var lines = new StringBuilder("[state]\n");
        foreach ((int k, Axis axis) in grid.Axes.Index())
        {
            string range = Invariant($"from = {axis.From}, to = {axis.To}, nodes = {axis.Nodes}");
            lines.Append(Invariant($"{axis.Name} = {{ {range}{Invariant(more(k))} }}\n"));
        }

        return lines.ToString();
    }

    /// <summary>A control with the values 0, 1, ….</summary>
    public static string Control(string table, string name, int count) =>
        $"[{table}]\n{name} = {{ values = [{string.Join(", ", Enumerable.Range(0, count))}] }}\n";
}
