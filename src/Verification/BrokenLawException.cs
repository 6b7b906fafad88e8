namespace StochasticGames.Verification;

/// <summary>
/// A solver has broken a law. The message has the law, expected against actual, the seed, the shrunk input and its
/// file.
/// </summary>
public sealed class BrokenLawException : Exception
{
    internal BrokenLawException(string law, Exception finding, ulong seed, string input, IReadOnlyList<string> files)
        : base(null, finding)
    {
        Law = law;
        Seed = seed;
        Input = input;
        Files = files;
        Finding =
            finding is Laws.Mismatch
                ? finding.Message
                : $"The solver threw {finding.GetType().Name}: {finding.Message}";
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
            string input = Input.Length > 0 ? $" The input, shrunk:\n{Input}" : "";
            string files = string.Concat(Files.Select(file => $"\nSaved as {file}"));
            return $"Broken: {Law}\n{Finding}\nSeed {Seed}.{input}{files}";
        }
    }
}
