using System.CommandLine;
using StochasticGames.Verification;

namespace StochasticGames.Cli.Verify;

/// <summary>Writes the command that tries one broken law again, on the same cases.</summary>
/// <param name="parsed">The command of this run.</param>
/// <param name="kept">The options that decide what is asked, and of whom.</param>
internal sealed class Replay(ParseResult parsed, IEnumerable<Option<string>> kept)
{
    public string Of(BrokenLawException failure)
    {
        List<string> words = ["stochgames", "verify"];
        foreach (Option<string> option in kept)
        {
            if (parsed.GetValue(option) is { } value)
            {
                words.AddRange([option.Name, value]);
            }
        }

        words.AddRange(["--seed", $"{failure.Seed}", "--law", failure.Law]);
        if (failure.RandomCases is { } cases)
        {
            words.AddRange(["--cases", $"{cases}"]);
        }

        return string.Join(' ', words.Select(Quoted));
    }

    private static string Quoted(string word)
    {
        if (word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '.' or '/' or '_'))
        {
            return word;
        }

        return OperatingSystem.IsWindows()
            ? $"\"{word.Replace("\"", "\\\"", StringComparison.Ordinal)}\""
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
    }
}
