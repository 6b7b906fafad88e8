using System.Text.RegularExpressions;
using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Foreign;

/// <summary>
/// The counts that begin a .tra file, "states[:players] [choices] transitions". A chain has no count of choices. Newer
/// versions of PRISM name the type of model in a comment:
/// <code>
/// # Transitions (SMG)
/// 4:2 4 6
/// </code>
/// </summary>
internal sealed partial class PrismHeader
{
    /// <summary>Ends a message about the numbers of a file that <see cref="MayHoldRates"/>.</summary>
    public const string MayBeRates = $"; if this is a CTMC, {RowSum.NoRates}";

    /// <summary>The first words of Storm's explicit files, which are also called .tra.</summary>
    private static readonly string[] StormTypes = ["dtmc", "mdp", "ctmc", "ma"];

    /// <summary>In capitals; null if the file names none.</summary>
    private readonly string? type;
    private readonly bool countsPlayers;

    public PrismHeader(Scanner scanner, string head)
    {
        Match comment = TypeComment().Match(head);
        type = comment.Success ? comment.Groups[1].Value.ToUpperInvariant() : null;
        RefuseOtherTypes();
        Token first = scanner.Next();
        if (Array.Exists(StormTypes, first.Is))
        {
            throw first.Refusal("this is Storm's explicit format, which is not read here; export the model as .drn");
        }

        States = first.Count("the number of states", Limits.States);
        countsPlayers = scanner.LineGoesOn && scanner.Takes(":");
        if (countsPlayers)
        {
            Players = ReadPlayers(scanner.NextOnLine());
        }
        else
        {
            bool isGame = type is "SMG" or "STPG" or "CSG";
            Players = isGame ? 2 : 1;
        }

        int second = scanner.NextOnLine().Count("the number of choices or transitions", Limits.Transitions);
        if (scanner.LineGoesOn)
        {
            Choices = second;
            Transitions = scanner.Next().Count("the number of transitions", Limits.Transitions);
        }
        else
        {
            Transitions = second;
        }

        if (scanner.LineGoesOn)
        {
            throw scanner.Refusal("a fourth count means a partially observed model, which cannot be solved here");
        }
    }

    public int States { get; }

    public int Players { get; }

    /// <summary>Null for a chain.</summary>
    public int? Choices { get; }

    public int Transitions { get; }

    public bool IsChain => Choices is null;

    /// <summary>
    /// Without the comment, only the sums of its rows tell a chain in continuous time from one in discrete time.
    /// </summary>
    public bool MayHoldRates => IsChain && type is null;

    /// <summary>Before version 3.2.2, PRISM-games writes a turn-based game just as PRISM writes an MDP.</summary>
    public bool MayBeAGame => !IsChain && type is null && !countsPlayers;

    public static bool Begins(string head) => Counts().IsMatch(head);

    /// <summary>Any comments, and then a line of two to four counts.</summary>
    [GeneratedRegex(@"\A(\s*#.*)*\s*\d+(:\d+)?([ \t]+\d+){1,3}[ \t]*(\r|\n|\z)", RegexOptions.NonBacktracking)]
    private static partial Regex Counts();

    [GeneratedRegex(@"#[ \t]*Transitions[ \t]*\(([A-Za-z]+)\)")]
    private static partial Regex TypeComment();

    private static int ReadPlayers(Token token)
    {
        int players = token.Count("the number of players", int.MaxValue);
        if (players > 2)
        {
            throw token.Refusal($"the game has {token.Text} players; only games of two can be solved here");
        }

        return Math.Max(1, players);
    }

    private void RefuseOtherTypes()
    {
        string? fault = type switch
        {
            "CTMC" => "this is a chain in continuous time, with rates; only discrete time can be solved here",
            "CTMDP" or "MA" => Unsolvable.ContinuousTime,
            "LTS" => "this is a transition system without probabilities, which is not read here",

            // IDTMC, IMDP and the like.
            ['I', ..] => Unsolvable.Intervals,
            _ => null,
        };
        if (fault is not null)
        {
            throw new InvalidInputException(fault);
        }
    }
}
