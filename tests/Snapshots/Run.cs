using System.Text;
using System.Text.RegularExpressions;
using StochasticGames.Cli;
using StochasticGames.Tests;

namespace StochasticGames.Snapshots;

/// <summary>One run of the command line, in this process.</summary>
internal sealed partial record Run(int Status, string Output, string Error)
{
    /// <summary>Words that begin with examples/ name the repository's examples.</summary>
    public static Run Of(string line, params string[] more)
    {
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] arguments = [.. words.Select(Placed), .. more];
        using var output = new MemoryStream();
        using var error = new StringWriter { NewLine = "\n" };
        int status = Tool.Run(arguments, new Terminal(output, error, ShowsProgress: false));
        return new Run(
            status,
            Encoding.UTF8.GetString(output.ToArray()),
            error.ToString().Replace(Repository.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
        );
    }

    /// <summary>
    /// The run as a terminal shows it, without the time and the residual, whose digits rounding decides.
    /// </summary>
    public static string Transcript(string line)
    {
        Run run = Of(line);
        return $"$ stochgames {line}\n{Unsteady().Replace(run.Error + run.Output, "")}[exit {run.Status}]\n";
    }

    /// <summary>Each text, with the message that refuses it as a file of the given name.</summary>
    public static string Refusals(string line, string name, IEnumerable<string> texts)
    {
        using var scratch = new Scratch();
        List<string> refusals = [];
        foreach (string text in texts)
        {
            Run run = Of(line, scratch.Write(name, text));
            Assert.Equal(Tool.BadInput, run.Status);
            Assert.Empty(run.Output);
            refusals.Add($"{text}\n→ {run.Error.Replace(scratch[name], name, StringComparison.Ordinal)}");
        }

        return string.Join('\n', refusals);
    }

    private static string Placed(string word) =>
        word.StartsWith("examples/", StringComparison.Ordinal) ? Repository.Example(word["examples/".Length..]) : word;

    [GeneratedRegex(@", residual \S+, \S+ s")]
    private static partial Regex Unsteady();
}
