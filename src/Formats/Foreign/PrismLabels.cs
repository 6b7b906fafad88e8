using StochasticGames.Formats.Text;
using Labels = System.Collections.Generic.Dictionary<string, System.Collections.Generic.List<int>>;

namespace StochasticGames.Formats.Foreign;

/// <summary>
/// Reads PRISM's names for sets of states. A .lab file numbers its labels, and then lists those of each state. A .sta
/// file names the variables, and then gives each state's valuation, which serves as a label too.
/// <code>
/// door.lab                door.sta
/// 0="init" 1="inside"     (in,ok)
/// 0: 0                    0:(0,1)
/// 1: 1                    1:(1,1)
/// </code>
/// </summary>
internal static class PrismLabels
{
    /// <returns>The states of each label.</returns>
    public static Labels Read(PrismFiles files, NumberedStates states)
    {
        Labels labels = [];
        if (files.Beside(".sta") is { } valuations)
        {
            labels = InputFile.Read(valuations, file => AddValuations(file, states, labels));
        }

        if (files.Beside(".lab") is { } named)
        {
            labels = InputFile.Read(named, file => AddLabels(file, states, labels));
        }

        return labels;
    }

    private static Labels AddValuations(InputFile file, NumberedStates states, Labels labels)
    {
        using var scanner = new Scanner(file, signs: ":", comment: "#");
        while (!scanner.AtEnd)
        {
            Token first = scanner.Next();
            if (scanner.Takes(":"))
            {
                string valuation = scanner.NextOnLine().Text;
                labels[valuation] = [states.Number(first, "a state")];
            }
        }

        return labels;
    }

    private static Labels AddLabels(InputFile file, NumberedStates states, Labels labels)
    {
        using var scanner = new Scanner(file, signs: ":=\"", comment: "#");
        Labels byNumber = ReadDeclarations(scanner, labels);
        while (!scanner.AtEnd)
        {
            int state = states.Number(scanner.Next(), "a state");
            scanner.Expect(":");
            while (scanner.LineGoesOn)
            {
                Token number = scanner.Next();
                if (!byNumber.TryGetValue(number.Text, out List<int>? members))
                {
                    throw number.Refusal($"the first line declares no label {Wording.Quote(number.Text)}");
                }

                members.Add(state);
            }
        }

        return labels;
    }

    /// <summary>Gives each label an empty list of states, and returns the same lists by the labels' numbers.</summary>
    private static Labels ReadDeclarations(Scanner scanner, Labels labels)
    {
        Labels byNumber = [];
        HashSet<string> declared = [];
        while (scanner.Peek(1).Is("="))
        {
            Token number = scanner.Next();
            scanner.Expect("=");
            Token name = scanner.NextOnLine();
            if (!name.Quoted)
            {
                throw name.Unexpected("a label in quotes");
            }

            // A name that is declared under two numbers keeps its list, and so holds in the states of both.
            if (declared.Add(name.Text))
            {
                labels[name.Text] = [];
            }

            if (!byNumber.TryAdd(number.Text, labels[name.Text]))
            {
                throw number.Refusal($"two labels have the number {Wording.Quote(number.Text)}");
            }
        }

        return byNumber;
    }
}
