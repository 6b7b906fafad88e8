using System.Text;
using System.Text.RegularExpressions;
using StochasticGames.Tests;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>Puts measured tables into docs/performance.md.</summary>
internal static class Manual
{
    /// <summary>A row of a Markdown table.</summary>
    public static string Row(params IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    /// <summary>The first two lines of a Markdown table.</summary>
    public static string Header(params string[] titles)
    {
        string rule = string.Concat(Enumerable.Repeat("---|", titles.Length));
        return $"{Row(titles)}\n|{rule}";
    }

    /// <summary>Prints the lines as they come, and returns them.</summary>
    public static string Print(IEnumerable<string> lines)
    {
        var text = new StringBuilder();
        foreach (string line in lines)
        {
            Console.WriteLine(line);
            text.Append(line).Append('\n');
        }

        return text.ToString();
    }

    /// <summary>Replaces what stands between the two comments that name the section.</summary>
    public static void Replace(string section, string text)
    {
        string path = Path.Combine(Repository.Root, "docs", "performance.md");
        string betweenComments = $"(?<=<!-- {section} -->).*(?=<!-- /{section} -->)";
        string page = Regex.Replace(File.ReadAllText(path), betweenComments, _ => "\n" + text, RegexOptions.Singleline);
        File.WriteAllText(path, page);
    }
}
