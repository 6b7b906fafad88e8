using System.Globalization;
using System.Text.RegularExpressions;
using StochasticGames.Papers;
using StochasticGames.Tests;

namespace StochasticGames.PaperTables;

/// <summary>The entries of docs/ledger/ledger.md.</summary>
internal static partial class CommittedLedger
{
    /// <summary>Relative: the ledger has at least three digits.</summary>
    private const double LedgerRounding = 0.005;

    /// <summary>Relative: a theorem's constants are ratios of small differences, with two digits.</summary>
    private const double ConstantRounding = 0.05;

    /// <summary>Below this, all digits are rounding's.</summary>
    private const double Noise = 1e-11;

    public static string Text { get; } =
        File.ReadAllText(Path.Combine(Repository.Root, "docs", "ledger", "ledger.md")).ReplaceLineEndings("\n");

    public static Dictionary<CellKey, LedgerEntry> Entries { get; } = ReadEntries();

    public static void ExpectAsRecorded(Cell cell)
    {
        LedgerEntry entry = Entries[new CellKey(cell.Paper, cell.Table, cell.Row, cell.Column)];
        double share = cell.Printed is null ? ConstantRounding : LedgerRounding;
        Assert.Equal(cell.Verdict, entry.Verdict);
        Assert.Equal(cell.Computed, entry.Ours, (share * Math.Abs(entry.Ours)) + Noise);
    }

    private static Dictionary<CellKey, LedgerEntry> ReadEntries()
    {
        Dictionary<CellKey, LedgerEntry> entries = [];
        foreach (Match table in Table().Matches(Text))
        {
            foreach (Capture line in table.Groups["line"].Captures)
            {
                // | row | column | printed | ours | verdict [note] |
                string[] fields = Array.ConvertAll(line.Value[2..].Split(" | "), Unescaped);
                var key = new CellKey(table.Groups["paper"].Value, table.Groups["table"].Value, fields[0], fields[1]);
                double ours = double.Parse(fields[3], CultureInfo.InvariantCulture);
                Verdict verdict = Enum.Parse<Verdict>(fields[4].Split(' ')[0], ignoreCase: true);
                entries.Add(key, new LedgerEntry(fields[2], ours, verdict));
            }
        }

        return entries;
    }

    private static string Unescaped(string field) => field.Replace("\\", "", StringComparison.Ordinal);

    [GeneratedRegex(@"`stochgames reproduce (?<paper>\S+)/(?<table>\S+) --full`\n\n.*\n.*\n(?<line>\|.*\n)+")]
    private static partial Regex Table();
}

internal sealed record CellKey(string Paper, string Table, string Row, string Column);

internal sealed record LedgerEntry(string Printed, double Ours, Verdict Verdict);
