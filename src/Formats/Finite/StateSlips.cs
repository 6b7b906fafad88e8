using System.Globalization;
using System.Runtime.CompilerServices;
using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>
/// Finds states that look like slips for others. In a table any new name makes a new state, so a misspelt next state
/// silently ends the game, and a misspelt state takes its lines to where play never comes.
/// </summary>
internal sealed class StateSlips(GameDraft draft)
{
    /// <summary>
    /// Typing errors are rare. More near names than this are a scheme, such as the positions of a board.
    /// </summary>
    private const int MostTypos = 10;

    // These keep the search for typing errors to a fraction of a second.
    private const int MostSuspects = 10_000;
    private const int MostCandidates = 1000;
    private const int MostComparisons = 100_000;

    /// <summary>Shorter names, such as the genotypes "Aa" and "aa", often differ in case on purpose.</summary>
    private const int ShortestWord = 3;

    /// <summary>So few numbers may all be written with 0 and 1 by chance.</summary>
    private const int MostStatesByChance = 4;

    /// <summary>What a spreadsheet or a data frame writes where its formula failed.</summary>
    private static readonly string[] MissingValues =
    [
        "#N/A",
        "#REF!",
        "#VALUE!",
        "#NAME?",
        "#DIV/0!",
        "#NUM!",
        "nan",
        "NaN",
        "NA",
        "<NA>",
    ];

    private readonly IReadOnlyList<string> names = draft.States.Names;
    private readonly bool[] hasLines = WithLines(draft);
    private bool[]? entered;

    private bool AreNumbered { get; } = draft.Order.All(state => IsPlainNumber(draft.States.Names[state]));

    /// <summary>For each state, whether another leads to it.</summary>
    private bool[] Entered => entered ??= EnteredFromElsewhere(draft);

    /// <summary>Names that differ only in case, spacing, accents or the spelling of a number.</summary>
    public IEnumerable<string> Twins()
    {
        Dictionary<string, int> firstWithKey = [];
        foreach (int state in WithARepeatedHash())
        {
            string key = NameKey.Of(names[state]);
            if (!firstWithKey.TryAdd(key, state) && !MayDifferOnPurpose(state, firstWithKey[key]))
            {
                yield return DescribeTwins(firstWithKey[key], state);
            }
        }
    }

    /// <summary>States without lines, or that no line leads to, whose names are a slip away from another.</summary>
    public IEnumerable<string> Typos()
    {
        if (draft.Order.Count < 2)
        {
            return [];
        }

        if (AreNumbered)
        {
            return StrayNumber();
        }

        // In strings of bits, a leading zero counts.
        if (draft.Order.Count > MostStatesByChance && names.All(name => !name.AsSpan().ContainsAnyExcept('0', '1')))
        {
            return [];
        }

        return TyposAmongWords();
    }

    /// <summary>Terminal states that are named like a missing value.</summary>
    public IEnumerable<string> ErrorValues()
    {
        foreach (string name in MissingValues)
        {
            int state = draft.States.Find(name);
            if (state != NameTable.None && draft.IsDeclared(state) && !hasLines[state])
            {
                yield return $"{Terminal(state)}; is it a missing value?";
            }
        }
    }

    private List<string> TyposAmongWords()
    {
        int[] suspects = [.. draft.Order.Where(state => !IsConnected(state)).Take(MostSuspects)];
        Dictionary<string, List<int>> candidates = Candidates(suspects);
        List<string> typos = [];
        List<string> brokenLinks = [];
        int comparisons = 0;
        foreach (int state in suspects)
        {
            List<int> others = candidates[Typo.Frame(names[state])];
            comparisons += others.Count;
            if (comparisons > MostComparisons || typos.Count > MostTypos)
            {
                break;
            }

            int found = others.FindIndex(other => IsTypoFor(state, other));
            if (found < 0)
            {
                continue;
            }

            // No scheme of names explains a dead end beside a state that is never entered, as when one column has
            // "007" and the other "7".
            int meant = others[found];
            bool isBrokenLink = hasLines[meant] && !Entered[meant];
            if (isBrokenLink)
            {
                brokenLinks.Add(Describe(state, meant));
            }
            else
            {
                typos.Add(Describe(state, meant));
            }
        }

        bool areAScheme = typos.Count > MostTypos;
        return areAScheme ? brokenLinks : [.. brokenLinks, .. typos];
    }

    private static bool IsPlainNumber(string name) => NameKey.IsDigits(name) && name is not ['0', _, ..];

    private static bool[] WithLines(GameDraft draft)
    {
        bool[] hasLines = new bool[draft.States.Names.Count];
        foreach (GameDraft.Piece piece in draft.Pieces.From(0))
        {
            hasLines[piece.State] = true;
        }

        return hasLines;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool[] EnteredFromElsewhere(GameDraft draft)
    {
        bool[] entered = new bool[draft.States.Names.Count];
        for (int piece = 0; piece < draft.Pieces.Count; piece++)
        {
            int state = draft.Pieces[piece].State;
            foreach (int next in draft.Successors.From(0)[draft.Transitions(piece)])
            {
                entered[next] |= next != state;
            }
        }

        return entered;
    }

    /// <summary>
    /// The few states that can have a twin, found without keeping a key for each state of a large game.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> WithARepeatedHash()
    {
        List<int> states = [];
        if (AreNumbered)
        {
            return states;
        }

        var firstWithHash = new Dictionary<int, int>(draft.Order.Count);
        foreach (int state in draft.Order)
        {
            int hash = NameKey.Hash(names[state]);
            if (!firstWithHash.TryAdd(hash, state))
            {
                states.Add(firstWithHash[hash]);
                states.Add(state);
            }
        }

        return [.. states.Distinct().OrderBy(draft.Position)];
    }

    private bool IsConnected(int state) => hasLines[state] && Entered[state];

    private bool MayDifferOnPurpose(int a, int b)
    {
        if (NameKey.DifferInLayout(names[a], names[b]))
        {
            return true;
        }

        bool areShort = names[a].Length < ShortestWord && names[b].Length < ShortestWord;

        // As in "1.1" and "1.10", the first and the tenth part of 1.
        bool areCounters = names[a].TrimEnd('0') == names[b].TrimEnd('0') && NameKey.WholeNumber(names[a]) is null;
        return (areShort || areCounters) && IsConnected(a) && IsConnected(b);
    }

    /// <summary>The states that share a frame with a suspect.</summary>
    private Dictionary<string, List<int>> Candidates(int[] suspects)
    {
        Dictionary<string, List<int>> candidates = [];
        foreach (int state in suspects)
        {
            candidates.TryAdd(Typo.Frame(names[state]), []);
        }

        if (suspects.Length == 0)
        {
            return candidates;
        }

        var byFrame = candidates.GetAlternateLookup<ReadOnlySpan<char>>();
        char[] buffer = new char[names.Max(name => name.Length)];
        foreach (int state in draft.Order)
        {
            ReadOnlySpan<char> frame = Typo.Frame(names[state], buffer);
            if (byFrame.TryGetValue(frame, out List<int>? others) && others.Count < MostCandidates)
            {
                others.Add(state);
            }
        }

        return candidates;
    }

    private bool IsTypoFor(int state, int other)
    {
        // Twins are reported as such.
        if (NameKey.Of(names[state]) == NameKey.Of(names[other]))
        {
            return false;
        }

        // The name that was meant is a likelier one. Of two terminal states that is the earlier, so that a pair is
        // reported only once.
        bool endsPlay = !hasLines[state] && hasLines[other];
        bool followsATerminal = !hasLines[state] && draft.Position(other) < draft.Position(state);
        return (endsPlay || followsATerminal || IsConnected(other))
            && Typo.Between(names[state], names[other], allowTwoSlips: endsPlay);
    }

    /// <summary>Where the states count up without a gap, one terminal state far beyond them.</summary>
    private IEnumerable<string> StrayNumber()
    {
        int mostDigits = draft.Order.Max(state => names[state].Length);
        int[] longest = [.. draft.Order.Where(state => names[state].Length == mostDigits).Take(2)];
        if (longest is not [var stray] || hasLines[stray])
        {
            return [];
        }

        double[] others = [.. draft.Order.Where(state => state != stray).Select(Value)];
        double greatest = others.Max();
        bool countUp = greatest - others.Min() + 1 == others.Length;
        bool isFar = Value(stray) > 2 * (greatest + 1);

        // A number such as 999 or 1000 marks the end on purpose.
        bool isMark = names[stray].Trim('9') == "" || names[stray].TrimEnd('0') == "1";
        if (!countUp || !isFar || isMark)
        {
            return [];
        }

        return [$"{Terminal(stray)}; the other states end at {Wording.Number(greatest)}, so is it a slip?"];

        double Value(int state) => double.Parse(names[state], CultureInfo.InvariantCulture);
    }

    private string DescribeTwins(int a, int b)
    {
        if (hasLines[a] != hasLines[b])
        {
            return hasLines[a] ? Describe(b, a) : Describe(a, b);
        }

        return $"{Wording.Quote(names[a])} and {Wording.Quote(names[b])} are two states; are they meant to be one?";
    }

    private string Describe(int state, int meant)
    {
        string finding = hasLines[state] ? $"nothing leads to state {Wording.Quote(names[state])}" : Terminal(state);
        return $"{finding}; did you mean {Wording.Quote(names[meant])}?";
    }

    private string Terminal(int state) => $"state {Wording.Quote(names[state])} has no lines, so it is terminal";
}
