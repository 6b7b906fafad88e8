using System.Runtime.CompilerServices;

namespace StochasticGames.Formats.Text;

/// <summary>
/// Tells a slip of the fingers, such as "grwon" for "grown", from a scheme of names, such as "roomA" and "roomB".
/// </summary>
internal static class Typo
{
    /// <summary>Up to this length, capitals are a code such as "HHT", and not a word.</summary>
    private const int LongestCode = 5;

    /// <summary>
    /// A name's frame is its numbers, without leading zeros, and its signs: "stock07+" and "stcok7+" both have "7+".
    /// Names with different frames are no slips for each other.
    /// </summary>
    public static string Frame(string name) => new(Frame(name, new char[name.Length]));

    /// <summary>The same in a buffer as long as the name, for a pass over all the states of a large game.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<char> Frame(string name, Span<char> buffer)
    {
        int length = 0;
        bool inNumber = false;
        for (int i = 0; i < name.Length; i++)
        {
            char c = name[i];
            if (char.IsAsciiDigit(c))
            {
                bool isLeadingZero = c == '0' && !inNumber && i + 1 < name.Length && char.IsAsciiDigit(name[i + 1]);
                if (!isLeadingZero)
                {
                    buffer[length++] = c;
                    inNumber = true;
                }

                continue;
            }

            if (!char.IsLetter(c) && !NameKey.IsFiller(name, i))
            {
                buffer[length++] = c;
            }
            else if (inNumber)
            {
                buffer[length++] = ' ';
            }

            inNumber = false;
        }

        return buffer[..length];
    }

    /// <summary>Whether two names with the same frame look like one name and a slip for it.</summary>
    public static bool Between(string a, string b, bool allowTwoSlips)
    {
        string lettersOfA = Letters(a);
        string lettersOfB = Letters(b);
        if (lettersOfA == lettersOfB)
        {
            return a.Length != b.Length;
        }

        int longer = Math.Max(lettersOfA.Length, lettersOfB.Length);
        if (Math.Abs(lettersOfA.Length - lettersOfB.Length) > 1 || longer < Spelling.ShortestWithOneSlip)
        {
            return false;
        }

        if (IsCode(a) || IsCode(b) || DifferInALabel(a, b))
        {
            return false;
        }

        int allowed = allowTwoSlips && lettersOfA.Length >= Spelling.ShortestWithTwoSlips ? 2 : 1;
        return lettersOfA.Length <= Spelling.LongestWord && Spelling.Edits(lettersOfA, lettersOfB) <= allowed;
    }

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetter)).ToLowerInvariant();

    private static bool IsCode(string name) => name.Count(char.IsLetter) <= LongestCode && !name.Any(char.IsLower);

    /// <summary>
    /// Whether the names first differ in a label: a letter that stands alone, as in "x_turn", or a capital in a word,
    /// as in "roomA".
    /// </summary>
    private static bool DifferInALabel(string a, string b)
    {
        int at = a.AsSpan().CommonPrefixLength(b);
        return IsLabel(a, at) || IsLabel(b, at);
    }

    private static bool IsLabel(string name, int at)
    {
        if (at < name.Length && name[at] is ('_' or ' ' or '-'))
        {
            at++;
        }

        if (at >= name.Length || !char.IsLetter(name[at]))
        {
            return false;
        }

        bool endsWord = at + 1 == name.Length || !char.IsLetter(name[at + 1]);
        bool beginsWord = at == 0 || !char.IsLetter(name[at - 1]);
        if (char.IsUpper(name[at]) && name.Any(char.IsLower))
        {
            return endsWord || char.IsUpper(name[at + 1]);
        }

        return beginsWord && endsWord;
    }
}
