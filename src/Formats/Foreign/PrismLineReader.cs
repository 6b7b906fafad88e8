using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Foreign;

/// <summary>Reads the fields of the lines of a .tra file. <see cref="PrismGame"/> has samples.</summary>
internal sealed class PrismLineReader(Scanner scanner, PrismHeader header, NumberedStates states)
{
    private const string OldJointActions =
        "this looks like a concurrent game of PRISM-games before 3.2.2, which is not read here; "
        + "export it with a later version";

    public PrismLine Read()
    {
        Token start = scanner.Next();
        int state = states.Number(start, "a state");
        int? owner = ReadOwner();
        int choice = header.IsChain ? 0 : ReadIndex().Count("the number of a choice", int.MaxValue);
        int next = states.Number(ReadIndex(), "the next state");
        double probability = ReadProbability();
        List<string> actions = ReadActions();
        return new PrismLine(start, state, owner, choice, next, probability, actions);
    }

    private int? ReadOwner()
    {
        if (scanner.LineGoesOn && scanner.Takes(":"))
        {
            return scanner.NextOnLine().Count("the state's owner", header.Players - 1);
        }

        return null;
    }

    /// <summary>A choice or a next state. PRISM's format of rows has "0.5:3" in its place.</summary>
    private Token ReadIndex()
    {
        Token token = scanner.NextOnLine();
        if (scanner.LineGoesOn && scanner.Peek().Is(":"))
        {
            throw token.Refusal("this is PRISM's format of rows, which is not read here; export without 'rows'");
        }

        return token;
    }

    private double ReadProbability()
    {
        Token token = scanner.NextOnLine();
        if (token.Is("["))
        {
            throw token.Refusal(Unsolvable.Intervals);
        }

        double probability = token.Number("a probability");
        if (header.MayHoldRates && IndexedGameBuilder.ProbabilityFault(probability) is { } fault)
        {
            throw token.Refusal(fault + PrismHeader.MayBeRates);
        }

        return probability;
    }

    /// <summary>Nothing, a name, or one name for each player in brackets.</summary>
    private List<string> ReadActions()
    {
        if (!scanner.LineGoesOn)
        {
            return [];
        }

        Token first = scanner.Next();
        List<string> actions = first.Is("[") ? ReadJointAction() : [first.Text];

        // Older versions write each player's action apart: "[a][b]", or with the player's number in angle brackets.
        bool isNumbered = first.Text is ['<', >= '0' and <= '9', '>', ..];
        bool anotherFollows = !isNumbered && scanner.LineGoesOn && scanner.Peek().Text is ['[' or '<', ..];
        if (isNumbered || anotherFollows)
        {
            throw first.Refusal(OldJointActions);
        }

        // A number here means that the header lacks a count, and every field has been taken for the one before.
        if (header.IsChain && first.TryNumber(out _))
        {
            throw first.Unexpected("the end of a chain's line");
        }

        scanner.ExpectLineEnd();
        return actions;
    }

    /// <summary>The rest of "[a,b]", after its opening bracket.</summary>
    private List<string> ReadJointAction()
    {
        List<string> actions = [];
        do
        {
            if (!scanner.Peek().Is("]"))
            {
                actions.Add(scanner.NextOnLine().Text);
            }
        } while (scanner.Takes(","));

        if (actions.Count > header.Players)
        {
            string players = header.Players == 1 ? "1 player" : $"{header.Players} players";
            throw scanner.Refusal($"there are {actions.Count} actions, for {players}");
        }

        scanner.Expect("]");
        return actions;
    }
}
