using System.Runtime.CompilerServices;

namespace StochasticGames;

/// <summary>Numbers names in the order in which they are first seen.</summary>
internal sealed class NameTable
{
    public const int None = -1;

    /// <summary>
    /// Names that are whole numbers below this are looked up in an array: one cache miss, where a dictionary has three.
    /// </summary>
    private const int IndexedNumbers = 1 << 24;

    private const int MostIndexedDigits = 8;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> ids = new Dictionary<string, int>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<string> names = [];

    /// <summary>One more than the id of each number; 0 where it has none.</summary>
    private int[] numbered = [];

    public IReadOnlyList<string> Names => names;

    public string? this[int id] => id == None ? null : names[id];

    public int Id(string name)
    {
        int id = Find(name);
        return id == None ? Add(name) : id;
    }

    public int Id(ReadOnlySpan<char> name)
    {
        int id = Find(name);
        return id == None ? Add(name.ToString()) : id;
    }

    /// <summary>Tries first the name that a sorted table is likely to repeat.</summary>
    public int Id(ReadOnlySpan<char> name, int likely) =>
        likely != None && name.SequenceEqual(names[likely]) ? likely : Id(name);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ReadOnlySpan<char> name)
    {
        if (IsIndexed(name, out int number))
        {
            return number < numbered.Length ? numbered[number] - 1 : None;
        }

        return ids.TryGetValue(name, out int id) ? id : None;
    }

    /// <summary>Without a sign or a leading zero, so that no two names give one number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsIndexed(ReadOnlySpan<char> name, out int number)
    {
        number = 0;
        bool hasLeadingZero = name.Length > 1 && name[0] == '0';
        if (name.Length is 0 or > MostIndexedDigits || hasLeadingZero)
        {
            return false;
        }

        foreach (char digit in name)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return false;
            }

            number = (10 * number) + (digit - '0');
        }

        return number < IndexedNumbers;
    }

    private int Add(string name)
    {
        if (IsIndexed(name, out int number))
        {
            if (number >= numbered.Length)
            {
                int length = Math.Max(number + 1, 2 * numbered.Length);
                Array.Resize(ref numbered, Math.Min(IndexedNumbers, length));
            }

            numbered[number] = names.Count + 1;
        }
        else
        {
            ids.Dictionary.Add(name, names.Count);
        }

        names.Add(name);
        return names.Count - 1;
    }
}
