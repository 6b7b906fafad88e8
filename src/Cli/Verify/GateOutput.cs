using StochasticGames.Formats.Json;
using StochasticGames.Verification;

namespace StochasticGames.Cli.Verify;

/// <summary>A run of a gate as text or JSON.</summary>
internal sealed class GateOutput(GateRun run, Replay replay)
{
    /// <summary>A reason may name the case, and then there are as many reasons as cases.</summary>
    private const int MostReasonsShown = 10;

    public void WriteText(TextWriter text)
    {
        foreach (BrokenLawException failure in run.Failures)
        {
            text.WriteLine(failure.Describe(replay.Of(failure)) + "\n");
        }

        text.WriteLine(Verdict());
        if (run.Inapplicable > 0)
        {
            text.WriteLine(
                $"Drawn again, since their laws did not apply: {Wording.Counted(run.Inapplicable, "case")}."
            );
        }

        if (run.Declined > 0)
        {
            text.WriteLine($"Skipped: {Wording.Counted(run.Declined, "case")} that the solver called unsupported.");
            foreach ((string reason, int count) in run.Reasons.Take(MostReasonsShown))
            {
                text.WriteLine($"  {count} × {reason}");
            }
        }
    }

    public void WriteJson(Stream stream) => JsonOutput.Write(stream, json =>
        {
            json.WriteNumber("formatVersion", JsonOutput.FormatVersion);
            json.WriteString("status", run.Passed ? "passed" : "failed");
            json.WriteNumber("seed", run.Seed);
            json.WriteNumber("cases", run.Cases);
            json.WriteNumber("inapplicable", run.Inapplicable);
            json.WriteNumber("skipped", run.Declined);
            json.WriteObjects("skips", run.Reasons, skip =>
            {
                json.WriteString("reason", skip.Key);
                json.WriteNumber("cases", skip.Value);
            });
            json.WriteObjects("failures", run.Failures, failure =>
            {
                json.WriteString("law", failure.Law);
                json.WriteString("finding", failure.Finding);
                json.WriteString("file", failure.Files.Count > 0 ? failure.Files[0] : null);
                json.WriteString("replay", replay.Of(failure));
            });
        });

    private string Verdict()
    {
        if (run.Failures.Count > 0)
        {
            return $"FAILED: {Wording.Counted(run.Failures.Count, "law")} broken, seed {run.Seed}.";
        }

        return run.Passed
            ? $"Passed: {Wording.Counted(run.Cases, "case")}, seed {run.Seed}."
            : $"FAILED: no case was checked, seed {run.Seed}.";
    }
}
