using StochasticGames.Formats.Text;
using Key = (int State, int Choice, int Next);

namespace StochasticGames.Formats.Foreign;

/// <summary>
/// One .srew or .trew file. Its header is "states[:players] [choices] rewards", and a reward of 0 needs no line:
/// <code>
/// .srew: state reward    .trew of a chain: state next reward    other .trew: state choice next reward
/// 3 1                    3 1                                    3 5 1
/// 0 0.5                  0 2 10                                 0 1 2 10
/// </code>
/// </summary>
internal sealed class PrismRewardFile
{
    private const string GivenTwice = "this reward is given twice";

    private readonly string path;
    private readonly Dictionary<Key, Entry> ofTransitions = [];

    /// <summary>
    /// The lines after the first for the same transition, which are for parallel transitions of the model.
    /// </summary>
    private readonly Dictionary<Key, List<Entry>> repeats = [];

    public PrismRewardFile(InputFile file, string path, PrismHeader model)
    {
        this.path = path;
        string kind = PrismFiles.Split(path).Extension;
        if (kind is not (".srew" or ".trew"))
        {
            throw new InvalidInputException("--rewards must name a .srew or a .trew file");
        }

        bool forStates = kind == ".srew";
        using var scanner = new Scanner(file, signs: ":", comment: "#");
        int declared = ReadHeader(scanner, model.States, hasChoices: !forStates && !model.IsChain);
        int count = 0;
        while (!scanner.AtEnd)
        {
            if (forStates)
            {
                ReadStateReward(scanner, model);
            }
            else
            {
                ReadTransitionReward(scanner, model);
            }

            count++;
        }

        if (count != declared)
        {
            string cause = $"the header declares {declared} rewards, but there are {count}";
            throw new InvalidInputException(cause, line: scanner.Line);
        }
    }

    public Dictionary<int, double> OfStates { get; } = [];

    public bool HasTransitions => ofTransitions.Count > 0;

    /// <summary>
    /// Whether a reward follows the header. That has at most three words, so the fourth is on a later line.
    /// </summary>
    public static bool HasEntries(string path) => InputFile.Read(path, file =>
        {
            using var scanner = new Scanner(file, signs: "", comment: "#");
            Token fourth = scanner.Peek(skipped: 3);
            return !fourth.IsEnd && fourth.Line > scanner.Peek().Line;
        });

    /// <summary>Removes and returns the reward of the only transition to a target; 0 if it has none.</summary>
    public double TakeOne(int state, int choice, int next)
    {
        if (repeats.Count > 0 && repeats.TryGetValue((state, choice, next), out List<Entry>? more))
        {
            throw Refusal(more[0], GivenTwice);
        }

        return ofTransitions.Remove((state, choice, next), out Entry entry) ? entry.Reward : 0;
    }

    /// <summary>Removes and returns the lines for the transitions to a target, in the file's order.</summary>
    public List<Entry> TakeAll(int state, int choice, int next, int most)
    {
        if (!ofTransitions.Remove((state, choice, next), out Entry first))
        {
            return [];
        }

        List<Entry> entries = [first, .. repeats.GetValueOrDefault((state, choice, next), [])];
        return entries.Count <= most ? entries : throw Refusal(entries[most], GivenTwice);
    }

    public void RefuseUnused()
    {
        if (HasTransitions)
        {
            Entry first = ofTransitions.Values.MinBy(entry => entry.Line);
            throw Refusal(first, "the model has no such transition; do the files belong together?");
        }
    }

    public InvalidInputException Refusal(Entry entry, string cause) => new(cause, Wording.Printable(path), entry.Line);

    /// <returns>The number of rewards.</returns>
    private static int ReadHeader(Scanner scanner, int states, bool hasChoices)
    {
        Token first = scanner.Next();
        if (first.Count("the number of states", int.MaxValue) != states)
        {
            throw first.Refusal($"this is for {first.Text} states, but the model has {states}");
        }

        if (scanner.Takes(":"))
        {
            scanner.NextOnLine().Count("the number of players", int.MaxValue);
        }

        if (hasChoices)
        {
            scanner.NextOnLine().Count("the number of choices", int.MaxValue);
        }

        int declared = scanner.NextOnLine().Count("the number of rewards", Limits.Transitions);
        scanner.ExpectLineEnd();
        return declared;
    }

    private static double ReadReward(Scanner scanner)
    {
        double reward = scanner.NextOnLine().Number("a reward");
        scanner.ExpectLineEnd();
        return reward;
    }

    private void ReadStateReward(Scanner scanner, PrismHeader model)
    {
        Token start = scanner.Next();
        int state = start.Count("a state", model.States - 1);
        if (!OfStates.TryAdd(state, ReadReward(scanner)))
        {
            throw start.Refusal(GivenTwice);
        }
    }

    private void ReadTransitionReward(Scanner scanner, PrismHeader model)
    {
        Token start = scanner.Next();
        int state = start.Count("a state", model.States - 1);
        int choice = model.IsChain ? 0 : scanner.NextOnLine().Count("a choice", int.MaxValue);
        int next = scanner.NextOnLine().Count("the next state", model.States - 1);
        var entry = new Entry(ReadReward(scanner), start.Line);

        Key key = (state, choice, next);
        if (!ofTransitions.TryAdd(key, entry))
        {
            repeats.TryAdd(key, []);
            repeats[key].Add(entry);
        }
    }

    internal readonly record struct Entry(double Reward, int Line);
}
