namespace StochasticGames.Formats.Text;

/// <summary>Matches what people type against the words that a format knows.</summary>
internal static class Spelling
{
    /// <summary>Longer words are not compared, which would take the square of their length.</summary>
    public const int LongestWord = 100;

    /// <summary>In a shorter word, one changed letter makes another word.</summary>
    public const int ShortestWithOneSlip = 3;

    public const int ShortestWithTwoSlips = 6;

    /// <summary>Drops case and separators: "Next State", "next_state" and "nextState" are one word.</summary>
    public static string Fold(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether two words are one but for case and separators.</summary>
    public static bool AreAlike(string a, string b) => Fold(a) == Fold(b);

    /// <summary>"; did you mean 'x'?" if a known word is near, and otherwise nothing.</summary>
    public static string Suggestion(string word, IEnumerable<string> known) =>
        Nearest(word, known) is { } nearest ? $"; did you mean {Wording.Quote(nearest)}?" : "";

    /// <summary>A suggestion, or else the whole list.</summary>
    public static string Choices(string word, IReadOnlyCollection<string> known)
    {
        string suggestion = Suggestion(word, known);
        return suggestion.Length > 0 ? suggestion : $"; expected one of: {string.Join(", ", known)}";
    }

    /// <summary>
    /// The first of the known words that are fewest edits away; null if none is near enough for a slip.
    /// </summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        string folded = Fold(word);
        if (folded.Length > LongestWord)
        {
            return null;
        }

        int allowed = AllowedEdits(folded.Length);
        string? nearest = null;
        int fewest = int.MaxValue;
        foreach (string candidate in known)
        {
            string other = Fold(candidate);
            if (Math.Abs(other.Length - folded.Length) > allowed)
            {
                continue;
            }

            int edits = Edits(folded, other);
            if (edits <= allowed && edits < fewest)
            {
                nearest = candidate;
                fewest = edits;
            }
        }

        return nearest;
    }

    /// <summary>The member of an enumeration that a keyword names.</summary>
    public static T Keyword<T>(string word, string what, int line = 0, int column = 0)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        foreach (T value in values)
        {
            if (AreAlike(value.ToString(), word))
            {
                return value;
            }
        }

        string choices = Choices(word, Array.ConvertAll(values, Wording.Keyword));
        throw new InvalidInputException($"unknown {what} {Wording.Quote(word)}{choices}", line: line, column: column);
    }

    /// <summary>The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b.</summary>
    public static int Edits(string a, string b)
    {
        // edits[i, j] is for the first i letters of a and the first j of b.
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            edits[i, 0] = i;
        }

        for (int j = 0; j <= b.Length; j++)
        {
            edits[0, j] = j;
        }

        for (int i = 1; i <= a.Length; i++)
        {
            for (int j = 1; j <= b.Length; j++)
            {
                int byDeleting = edits[i - 1, j] + 1;
                int byInserting = edits[i, j - 1] + 1;
                int byReplacing = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(Math.Min(byDeleting, byInserting), byReplacing);

                bool areSwapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (areSwapped)
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }

    private static int AllowedEdits(int length) =>
        length switch
        {
            < ShortestWithOneSlip => 0,
            < ShortestWithTwoSlips => 1,
            _ => 2,
        };
}
