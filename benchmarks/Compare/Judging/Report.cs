using System.Text;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace StochasticGames.Benchmarks.Compare.Judging;

/// <summary>A comparison in Markdown. The columns are padded, so that a terminal can show the same text.</summary>
/// <param name="Ref">The ref and its commit.</param>
/// <param name="Machine">Where the times were taken.</param>
/// <param name="WasGated">Whether the gate ran. If it fails there is no report.</param>
/// <param name="Jobs">The results.</param>
internal sealed record Report(string Ref, string Machine, bool WasGated, IReadOnlyList<JobResult> Jobs)
{
    private const double Megabyte = 1e6;
    private const double Millisecond = 1e-3;

    private static readonly string[] Titles =
    [
        "Family",
        "Job",
        "Verdict",
        "Time ratio (interval)",
        "Time, ms",
        "Allocated, MB",
        "Peak, MB",
    ];

    public bool HasFailures => Jobs.Any(job => job.Failure is not null);

    public string Markdown()
    {
        List<string> lines = [$"### The working tree against {Ref}", ""];
        lines.Add(WasGated ? "The gate passed." : "**The gate was not run.**");
        lines.Add(HasFailures ? "**Some jobs failed, and were not timed.**" : "All answers agree.");
        lines.Add("");
        lines.AddRange(Table([Titles, .. Jobs.Select(Cells)]));
        lines.Add("");
        if (HasFailures)
        {
            lines.AddRange(Jobs.Where(job => job.Failure is not null).Select(job => $"- {job.Name}: {job.Failure}"));
            lines.Add("");
        }

        int rounds = Jobs.Max(job => job.Rounds.Count);
        lines.Add(
            $"Each pair is ref → working tree, as medians of {rounds} alternating rounds. A ratio below 1 is faster."
        );
        lines.Add(Invariant($"The intervals hold together with {100 * TimeRatio.Confidence:F0} % confidence."));
        lines.Add(Invariant($"A verdict needs its whole interval more than {100 * TimeRatio.Negligible:F0} % from 1."));
        lines.Add($"Measured on {Machine}.");
        return string.Join('\n', lines) + '\n';
    }

    private static string Change(JobResult job, Func<Sample, double> quantity)
    {
        double ofRef = job.Rounds.Select(round => quantity(round.Ref)).Median();
        double ofTree = job.Rounds.Select(round => quantity(round.Tree)).Median();
        return Invariant($"{ofRef:F1} → {ofTree:F1}");
    }

    private static List<string> Table(List<string[]> rows)
    {
        int[] widths = [.. Enumerable.Range(0, Titles.Length).Select(column => rows.Max(row => row[column].Length))];
        string[] rule = Array.ConvertAll(widths, width => new string('-', width));
        List<string> lines = [];
        foreach (string[] row in rows.Skip(1).Prepend(rule).Prepend(rows[0]))
        {
            var line = new StringBuilder("|");
            for (int column = 0; column < row.Length; column++)
            {
                line.Append(' ').Append(row[column].PadRight(widths[column])).Append(" |");
            }

            lines.Add(line.ToString());
        }

        return lines;
    }

    private string[] Cells(JobResult job)
    {
        if (job.Failure is not null)
        {
            return [job.Family, job.Name, "failed", "", "", "", ""];
        }

        var ratio = TimeRatio.Of(job.Rounds, Jobs.Count);
        return
        [
            job.Family,
            job.Name,
            ratio.Verdict,
            Invariant($"{ratio.Estimate:F2} ({ratio.Low:F2} to {ratio.High:F2})"),
            Change(job, sample => sample.Seconds / Millisecond),
            Change(job, sample => sample.AllocatedBytes / Megabyte),
            Change(job, sample => sample.PeakBytes / Megabyte),
        ];
    }
}
