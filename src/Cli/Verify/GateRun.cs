using System.Collections.Concurrent;
using StochasticGames.Formats.Json;
using StochasticGames.Verification;

namespace StochasticGames.Cli.Verify;

/// <summary>What one run of a gate found.</summary>
internal sealed record GateRun(ulong Seed, int Cases, IReadOnlyList<BrokenLawException> Failures)
{
    public bool Passed => Failures.Count == 0;

    /// <summary>Tries all laws, on all cores.</summary>
    public static GateRun SideBySide(Gate gate, GateOptions options, Terminal terminal) =>
        Of(gate, options, terminal, threads: Environment.ProcessorCount, stopsAtFailure: false);

    /// <summary>For a process, which answers one case at a time. Its first fault is the verdict.</summary>
    public static GateRun UntilFailure(Gate gate, GateOptions options, Terminal terminal) =>
        Of(gate, options, terminal, threads: 1, stopsAtFailure: true);

    public void WriteText(TextWriter text)
    {
        foreach (BrokenLawException failure in Failures)
        {
            text.WriteLine(failure.Message + "\n");
        }

        text.WriteLine(
            Passed
                ? $"Passed: {Cases} cases, seed {Seed}."
                : $"FAILED: {Wording.Counted(Failures.Count, "law")} broken, seed {Seed}."
        );
    }

    public void WriteJson(Stream stream) => JsonOutput.Write(stream, json =>
        {
            json.WriteNumber("formatVersion", JsonOutput.FormatVersion);
            json.WriteString("status", Passed ? "passed" : "failed");
            json.WriteNumber("seed", Seed);
            json.WriteNumber("cases", Cases);
            json.WriteObjects("failures", Failures, failure =>
            {
                json.WriteString("law", failure.Law);
                json.WriteString("finding", failure.Finding);
                json.WriteString("file", failure.Files.Count > 0 ? failure.Files[0] : null);
            });
        });

    private static GateRun Of(Gate gate, GateOptions options, Terminal terminal, int threads, bool stopsAtFailure)
    {
        IReadOnlyList<string> laws = gate.Statements;
        var failures = new BrokenLawException?[laws.Count];
        int cases = 0;
        int lawsDone = 0;
        using var progress = new Progress(terminal, () => $"{lawsDone} of {laws.Count} laws, {cases} cases");

        // Laws differ much in cost, so a thread takes one at a time.
        OrderablePartitioner<int> oneByOne = Partitioner.Create(
            Enumerable.Range(0, laws.Count),
            EnumerablePartitionerOptions.NoBuffering
        );
        Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = threads }, Try);
        return new GateRun(options.Seed, cases, [.. failures.OfType<BrokenLawException>()]);

        void Try(int law, ParallelLoopState loop)
        {
            try
            {
                Interlocked.Add(ref cases, gate.Check(laws[law], options));
            }
            catch (BrokenLawException failure)
            {
                failures[law] = failure;
                if (stopsAtFailure)
                {
                    loop.Stop();
                }
            }

            Interlocked.Increment(ref lawsDone);
        }
    }
}
