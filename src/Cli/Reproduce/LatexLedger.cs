using System.Text.RegularExpressions;
using StochasticGames.Papers;

namespace StochasticGames.Cli.Reproduce;

/// <summary>The tables alone, in ASCII, for <c>\input</c> into a document that loads <c>longtable</c>.</summary>
internal static partial class LatexLedger
{
    private const string Header = @"\hline Row & Column & Printed & Ours & Verdict \\ \hline";

    /// <summary>The characters that a backslash makes plain.</summary>
    private const string Reserved = "#$%&_{}";

    /// <summary>The characters that need math mode, and how they are written there.</summary>
    private static readonly Dictionary<char, string> Symbols = new()
    {
        ['α'] = @"\alpha",
        ['β'] = @"\beta",
        ['γ'] = @"\gamma",
        ['δ'] = @"\delta",
        ['ε'] = @"\varepsilon",
        ['λ'] = @"\lambda",
        ['μ'] = @"\mu",
        ['π'] = @"\pi",
        ['ρ'] = @"\rho",
        ['σ'] = @"\sigma",
        ['Δ'] = @"\Delta",
        ['∞'] = @"\infty",
        ['≤'] = @"\le",
        ['≥'] = @"\ge",
        ['→'] = @"\to",
        ['×'] = @"\times",
        ['·'] = @"\cdot",
        ['−'] = "-",
        ['–'] = "-",
        ['‖'] = @"\|",
        ['|'] = "|",
        ['<'] = "<",
        ['>'] = ">",
        ['′'] = "'",
        ['*'] = "*",
        ['²'] = "{}^2",
        ['³'] = "{}^3",
        ['⁴'] = "{}^4",
        ['⁰'] = "{}^0",
        ['ⁿ'] = "{}^n",
        ['ᵏ'] = "{}^k",
        ['₀'] = "{}_0",
        ['₁'] = "{}_1",
        ['₂'] = "{}_2",
        ['^'] = @"\wedge",
        ['~'] = @"\sim",
        ['\\'] = @"\backslash",
    };

    public static void Write(Ledger ledger, TextWriter tex)
    {
        string provenance = string.Join("; ", ledger.Provenance.Select(fact => $"{fact.Name}: {fact.Value}"));
        tex.WriteLine($@"% Needs \usepackage{{longtable}}. {provenance}");
        foreach (Paper paper in ledger.Papers)
        {
            foreach (IGrouping<string, Cell> table in ledger.Tables(paper))
            {
                tex.WriteLine();
                tex.WriteLine($"% {ledger.Command(paper, table.Key)}");
                WriteTable(paper, table, tex);
            }
        }
    }

    private static void WriteTable(Paper paper, IGrouping<string, Cell> table, TextWriter tex)
    {
        tex.WriteLine(@"\begin{longtable}{llrrl}");
        tex.WriteLine($@"\caption{{{paper.Name}, {Escaped(Ledger.Title(table))}}} \\");
        tex.WriteLine($@"{Header} \endfirsthead {Header} \endhead");
        foreach (Cell cell in table)
        {
            string[] fields =
            [
                Escaped(cell.Row),
                Escaped(cell.Column),
                Number(cell.PrintedText),
                Number(cell.ComputedText),
                Wording.Keyword(cell.Verdict),
            ];
            tex.WriteLine($@"{string.Join(" & ", fields)} \\");
        }

        tex.WriteLine(@"\hline \end{longtable}");
    }

    private static string Escaped(string text) => string.Concat(text.Select(Escaped));

    private static string Escaped(char character)
    {
        if (Symbols.TryGetValue(character, out string? symbol))
        {
            return $"${symbol}$";
        }

        return Reserved.Contains(character, StringComparison.Ordinal) ? $@"\{character}" : $"{character}";
    }

    private static string Number(string text) =>
        text.Length == 0 ? "" : $"${Exponent().Replace(text, @"\times 10^{$1$2}")}$";

    [GeneratedRegex(@"[eE]\+?(-?)0*(\d+)")]
    private static partial Regex Exponent();
}
