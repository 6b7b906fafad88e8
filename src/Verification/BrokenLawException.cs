using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification;

/// <summary>
/// A solver has broken a law. The message has the law, expected against actual, the seed, the shrunk input, its file,
/// and how to try that law again.
/// </summary>
public sealed class BrokenLawException : Exception
{
    private readonly double effort;

    /// <summary>
    /// A hard case is named after its usual cause, and a crash says nothing about a law. Then the finding comes first.
    /// </summary>
    private readonly bool leadsWithFinding;

    internal BrokenLawException(
        Law law,
        Exception finding,
        GateOptions options,
        string input,
        IReadOnlyList<string> files
    )
        : base(null, finding)
    {
        Law = law.Statement;
        Seed = options.Seed;
        Input = input;
        Files = files;
        Finding =
            finding is Mismatch ? finding.Message : $"The solver threw {finding.GetType().Name}: {finding.Message}";
        RandomCases = law.IsRandom ? law.CasesAt(options.Effort) : null;
        effort = options.Effort;
        leadsWithFinding = !law.IsRandom || finding is not Mismatch { HasNoAnswer: false };
    }

    /// <summary>The law in words.</summary>
    public string Law { get; }

    /// <summary>What was expected, and what came.</summary>
    public string Finding { get; }

    /// <summary>The seed that finds this failure again.</summary>
    public ulong Seed { get; }

    /// <summary>The smallest input that was found to fail.</summary>
    public string Input { get; }

    /// <summary>
    /// That input as files that <c>stochgames solve</c> opens: one for each model that the law made of it.
    /// </summary>
    public IReadOnlyList<string> Files { get; }

    /// <inheritdoc/>
    public override string Message
    {
        get
        {
            string options = FormattableString.Invariant($"new GateOptions {{ Seed = {Seed}, Effort = {effort} }}");
            return Describe(replay: $"gate.Check(\"{Law}\", {options})");
        }
    }

    /// <summary>How many cases the law was to try; null if that is fixed.</summary>
    internal int? RandomCases { get; }

    /// <param name="replay">The code or the command that tries only this law again.</param>
    internal string Describe(string replay)
    {
        string heading = leadsWithFinding ? $"Failed: {Finding}\nWhile trying {Law}" : $"Broken: {Law}\n{Finding}";
        string input = Input.Length > 0 ? $" The input, shrunk:\n{Input}" : "";
        string files = string.Concat(Files.Select(file => $"\nSaved as {file}"));
        return $"{heading}\nSeed {Seed}.{input}{files}\nReplay: {replay}";
    }
}
