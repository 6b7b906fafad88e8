using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using MathNet.Numerics.Statistics;
using StochasticGames.Benchmarks.Compare.Judging;

namespace StochasticGames.Benchmarks.Compare;

/// <summary>What a <see cref="Build"/>'s process does: one job, on the libraries that lie beside it.</summary>
internal static class JobProcess
{
    public const string AnswerVerb = "compare-answer";
    public const string TimeVerb = "compare-time";

    /// <summary>The fewest that have a median which one pause cannot move.</summary>
    private const int LeastSolves = 3;

    /// <summary>
    /// The runtime recompiles hot methods in the background, a tenth of a second after their first calls.
    /// </summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.4);

    private static readonly TimeSpan Measuring = TimeSpan.FromSeconds(0.4);

    /// <summary>Writes the answer as raw doubles.</summary>
    public static int Answer(string job, string path) =>
        Run(job, solve => File.WriteAllBytes(path, MemoryMarshal.AsBytes<double>([.. solve()])));

    /// <summary>Prints a <see cref="Sample"/> as JSON.</summary>
    public static int Time(string job) =>
        Run(job, solve => Console.WriteLine(JsonSerializer.Serialize(Measure(solve))));

    private static int Run(string name, Action<TimedJob.Solve> use)
    {
        try
        {
            use(TimedJobs.All.Single(job => job.Name == name).Prepare());
            return 0;
        }
        catch (Exception error)
        {
            // Whatever either build throws goes into the report, as one line.
            Console.Error.WriteLine($"{error.GetType().Name}: {error.Message}");
            return 1;
        }
    }

    private static Sample Measure(TimedJob.Solve solve)
    {
        // Later solves would add garbage to the peak, and the faster build does more of them.
        solve();
        using var process = Process.GetCurrentProcess();
        long peak = process.PeakWorkingSet64;

        Repeat(solve, leastSolves: 1, WarmUp);
        long allocatedBefore = GC.GetTotalAllocatedBytes(precise: true);
        List<double> seconds = Repeat(solve, LeastSolves, Measuring);
        double allocated = GC.GetTotalAllocatedBytes(precise: true) - allocatedBefore;
        return new Sample(seconds.Median(), allocated / seconds.Count, peak);
    }

    private static List<double> Repeat(TimedJob.Solve solve, int leastSolves, TimeSpan leastTime)
    {
        List<double> seconds = [];
        var total = Stopwatch.StartNew();
        while (seconds.Count < leastSolves || total.Elapsed < leastTime)
        {
            // No solve pays for the garbage of the one before.
            GC.Collect();
            var clock = Stopwatch.StartNew();
            solve();
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        return seconds;
    }
}
