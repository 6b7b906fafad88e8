using System.Collections.Concurrent;
using System.Diagnostics;
using StochasticGames.Verification;

namespace StochasticGames.Cli.Verify;

/// <summary>One law of a run. It has no report if the run stopped before it.</summary>
internal sealed record LawRun(string Law, LawReport? Report, double Seconds);

/// <summary>What one run of a gate found.</summary>
internal sealed record GateRun(ulong Seed, IReadOnlyList<LawRun> Laws)
{
    /// <summary>A run in which nothing was checked shows nothing.</summary>
    public bool Passed => Failures.Count == 0 && Cases > 0;

    public int Cases => Reports.Sum(report => report.Passed);

    public int Inapplicable => Reports.Sum(report => report.Inapplicable);

    public int Declined => Reports.Sum(report => report.Declined.Count);

    /// <summary>Why the solver declined cases, the commonest reason first.</summary>
    public IEnumerable<KeyValuePair<string, int>> Reasons =>
        Reports.SelectMany(report => report.Declined).CountBy(reason => reason).OrderByDescending(pair => pair.Value);

    public IReadOnlyList<BrokenLawException> Failures =>
        [.. Reports.Select(report => report.Failure).OfType<BrokenLawException>()];

    private IEnumerable<LawReport> Reports => Laws.Select(law => law.Report).OfType<LawReport>();

    public static GateRun Of(Gate gate, GateOptions options, Terminal terminal, int threads, bool stopsAtFailure)
    {
        LawRun[] laws = [.. gate.Statements.Select(law => new LawRun(law, Report: null, Seconds: 0))];
        int cases = 0;
        int lawsDone = 0;
        using var progress = new Progress(terminal, () => $"{lawsDone} of {laws.Length} laws, {cases} cases");

        // Laws differ much in cost, so a thread takes one at a time.
        OrderablePartitioner<int> oneByOne = Partitioner.Create(
            Enumerable.Range(0, laws.Length),
            EnumerablePartitionerOptions.NoBuffering
        );
        Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = threads }, Try);
        return new GateRun(options.Seed, laws);

        void Try(int law, ParallelLoopState loop)
        {
            var clock = Stopwatch.StartNew();
            LawReport report = gate.Run(laws[law].Law, options);
            laws[law] = new LawRun(report.Law, report, clock.Elapsed.TotalSeconds);
            Interlocked.Add(ref cases, report.Passed);
            Interlocked.Increment(ref lawsDone);
            if (report.Failure is not null && stopsAtFailure)
            {
                loop.Stop();
            }
        }
    }
}
