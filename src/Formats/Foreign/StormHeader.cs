using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Foreign;

/// <summary>The sections of a .drn file above <c>@model</c>. <see cref="StormGame"/> has a sample.</summary>
internal sealed class StormHeader
{
    private static readonly string[] Sections =
    [
        "@type",
        "@value_type",
        "@parameters",
        "@placeholders",
        "@reward_models",
        "@nr_states",
        "@nr_choices",
        "@model",
    ];

    /// <summary>The first words of the types that have rates. Storm writes "Markov Automaton".</summary>
    private static readonly string[] ContinuousTypes = ["CTMC", "MA", "Markov"];

    private static readonly string[] SolvableTypes = ["DTMC", "MDP", "POMDP"];

    private readonly Dictionary<string, List<Token>> sections = [];
    private readonly Scanner scanner;
    private readonly Token type;

    public StormHeader(Scanner scanner)
    {
        this.scanner = scanner;
        while (!scanner.Takes("@model"))
        {
            ReadSection();
        }

        if (Words("@type") is [var first, ..] && Array.Exists(ContinuousTypes, first.Is))
        {
            throw first.Refusal(Unsolvable.ContinuousTime);
        }

        type = OnlyWord("@type");
    }

    public bool IsChain => type.Is("DTMC");

    public bool IsPartiallyObserved => type.Is("POMDP");

    public List<Token> RewardModels => Words("@reward_models");

    /// <summary>The number of choices, which a file need not give.</summary>
    public Token? Choices => Words("@nr_choices") is [var only] ? only : null;

    /// <summary>Whether the first line that is neither blank nor a comment begins a section.</summary>
    public static bool Begins(string head)
    {
        foreach (string line in head.Split(['\n', '\r'], StringSplitOptions.TrimEntries))
        {
            if (line.Length > 0 && !line.StartsWith("//", StringComparison.Ordinal))
            {
                return line.StartsWith('@');
            }
        }

        return false;
    }

    public int CountStates() => OnlyWord("@nr_states").Count("the number of states", Limits.States);

    public void RefuseUnsolvable()
    {
        if (Words("@parameters").Count > 0)
        {
            throw type.Refusal("the model has parameters; give them values in Storm first");
        }

        if (Words("@value_type").Any(word => word.Text.Contains("interval", StringComparison.OrdinalIgnoreCase)))
        {
            throw type.Refusal(Unsolvable.Intervals);
        }

        if (!Array.Exists(SolvableTypes, type.Is))
        {
            throw type.Refusal(
                $"a model of the type {Wording.Quote(type.Text)} cannot be solved here, only a DTMC, an MDP or a POMDP"
            );
        }
    }

    private List<Token> Words(string section) => sections.GetValueOrDefault(section) ?? [];

    private Token OnlyWord(string section) =>
        Words(section) is [var only] ? only : throw scanner.Refusal($"the header needs one value under {section}");

    /// <summary>A section's words run on to the next section, over any number of lines.</summary>
    private void ReadSection()
    {
        Token title = scanner.Next();
        string? name = Array.Find(Sections, title.Is);
        if (name is null)
        {
            throw title.Refusal($"unknown section {Wording.Quote(title.Text)}{Spelling.Choices(title.Text, Sections)}");
        }

        List<Token> words = [];
        if (!sections.TryAdd(name, words))
        {
            throw title.Refusal($"the section {name} is given twice");
        }

        scanner.Takes(":");
        while (!scanner.AtEnd && !scanner.Peek().Text.StartsWith('@'))
        {
            words.Add(scanner.Next());
        }
    }
}
