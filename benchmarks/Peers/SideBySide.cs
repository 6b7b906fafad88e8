using System.Diagnostics;
using static System.FormattableString;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>
/// Runs a peer and us in turn, so that both meet the same noise, and writes the medians into docs/performance.md.
/// </summary>
internal static class SideBySide
{
    private const int Rounds = 5;

    /// <summary>A peer that takes longer than this is run once.</summary>
    private const double SlowSeconds = 4;

    /// <summary>Measures every job, and rewrites the table.</summary>
    /// <param name="filters">If there are any: only prints, and only the jobs whose name contains one of them.</param>
    public static void Run(string[] filters)
    {
        if (filters.Length == 0)
        {
            Manual.Replace("peers", Manual.Print(Lines(Jobs.All)));
            return;
        }

        Manual.Print(Lines(Jobs.All.Where(IsAskedFor)));

        bool IsAskedFor(Comparison comparison) =>
            filters.Any(filter => comparison.Name.Contains(filter, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Prints the seconds of this process's first solves.</summary>
    public static void Cold(string name, int solves)
    {
        Job job = Jobs.All.First(comparison => comparison.Name.Contains(name, StringComparison.Ordinal)).Build();
        List<string> seconds = [];
        for (int solve = 0; solve < solves; solve++)
        {
            seconds.Add(Invariant($"{Time(job, threads: 2):G3}"));
        }

        Console.WriteLine(string.Join(' ', seconds));
    }

    private static IEnumerable<string> Lines(IEnumerable<Comparison> comparisons)
    {
        MachineRates machine = Peer.Machine();
        yield return Invariant($"On two threads, plain C moves {machine.Triad / 1e9:F0} GB/s in STREAM's triad and ")
            + Invariant($"{machine.Gather / 1e9:F0} GB/s in a sparse product with scattered columns, and does");
        yield return Invariant($"{machine.MultiplyAdds / 1e9:F0}·10⁹ fused multiply-adds a second. ")
            + Invariant($"Touching fresh memory takes {1e9 / machine.FreshBytes:F1} ms a megabyte.\n");
        yield return Manual.Header(
            "Job",
            "Peer",
            "Peer, s",
            "One thread, s",
            "Two, s",
            "Ratio",
            "Aim",
            "Cold, s",
            "MB, peer and ours",
            "Share of the machine"
        );
        foreach (Comparison comparison in comparisons)
        {
            yield return Row(comparison, machine);
        }
    }

    private static string Row(Comparison comparison, MachineRates machine)
    {
        Job job = comparison.Build();
        (Func<Peer> runPeer, Peer trial) = FastestSetting(job);
        if (!job.Agree(job.Ours(2), trial.Answer))
        {
            throw new InvalidOperationException($"{comparison.Name}: the answers differ.");
        }

        Timings median = MedianTimings(job, runPeer, trial);
        Peer cold = Peer.Run(Environment.ProcessPath!, "cold", comparison.Name, 1);
        double ratio = median.Peer / median.TwoThreads;
        string setting = trial.Setting == "" ? "" : ", " + trial.Setting;
        string verdict = ratio < comparison.Aim ? ", missed" : "";
        return Manual.Row(
            comparison.Name,
            comparison.Peer + setting,
            Invariant($"{median.Peer:G3}"),
            Invariant($"{median.OneThread:G3}"),
            Invariant($"{median.TwoThreads:G3}"),
            Invariant($"**{ratio:G3}×**"),
            Invariant($"{comparison.Aim}×{verdict}"),
            Invariant($"{cold.Seconds}"),
            Invariant($"{trial.Megabytes:#;;–}, {cold.Megabytes:F0}"),
            ShareOfMachine(job, median.TwoThreads, machine)
        );
    }

    /// <summary>Tries each of the peer's settings once.</summary>
    private static (Func<Peer> Run, Peer Trial) FastestSetting(Job job) =>
        job.Theirs.Select(run => (Run: run, Trial: run())).MinBy(setting => setting.Trial.Seconds);

    private static Timings MedianTimings(Job job, Func<Peer> runPeer, Peer trial)
    {
        List<Timings> rounds = [];
        for (int round = 0; round < Rounds; round++)
        {
            double peer = trial.Seconds > SlowSeconds ? trial.Seconds : runPeer().Seconds;
            rounds.Add(new Timings(peer, Time(job, threads: 1), Time(job, threads: 2)));
        }

        return new Timings(Median(r => r.Peer), Median(r => r.OneThread), Median(r => r.TwoThreads));

        double Median(Func<Timings, double> seconds) => rounds.Select(seconds).Order().ElementAt(Rounds / 2);
    }

    private static string ShareOfMachine(Job job, double seconds, MachineRates machine)
    {
        if (job.Bytes is null)
        {
            return Invariant($"{100 * job.MultiplyAdds / seconds / machine.MultiplyAdds:G1} % of FMA");
        }

        return Invariant($"{100 * job.Bytes() / seconds / machine.Triad:F0} % of bandwidth");
    }

    private static double Time(Job job, int threads)
    {
        GC.Collect();
        var clock = Stopwatch.StartNew();
        job.Ours(threads);
        return job.Seconds?.Invoke() ?? clock.Elapsed.TotalSeconds;
    }

    /// <summary>The seconds that the peer and we take for one job.</summary>
    private sealed record Timings(double Peer, double OneThread, double TwoThreads);
}
