namespace StochasticGames.Verification.Samples;

/// <summary>Changed copies of an array, from which shrinkers are composed.</summary>
internal static class Edits
{
    public static T[] Without<T>(this T[] items, int index) => [.. items[..index], .. items[(index + 1)..]];

    /// <summary>Each way to drop one item and keep at least one.</summary>
    public static IEnumerable<T[]> Shorter<T>(this T[] items) =>
        items.Length > 1 ? Enumerable.Range(0, items.Length).Select(items.Without) : [];

    /// <summary>Each way to replace one item by a simpler one.</summary>
    public static IEnumerable<T[]> Simpler<T>(this T[] items, Func<T, IEnumerable<T>> shrink)
    {
        for (int i = 0; i < items.Length; i++)
        {
            foreach (T simpler in shrink(items[i]))
            {
                T[] copy = [.. items];
                copy[i] = simpler;
                yield return copy;
            }
        }
    }

    /// <summary>Each way to drop a row or a column of a rectangular table, and keep at least one of each.</summary>
    public static IEnumerable<T[][]> Smaller<T>(this T[][] table)
    {
        foreach (T[][] fewerRows in table.Shorter())
        {
            yield return fewerRows;
        }

        if (table.Length == 0 || table[0].Length <= 1)
        {
            yield break;
        }

        for (int j = 0; j < table[0].Length; j++)
        {
            yield return Array.ConvertAll(table, row => row.Without(j));
        }
    }

    /// <summary>The columns of a table whose first row is its longest.</summary>
    public static T[][] Transposed<T>(this T[][] table)
    {
        var columns = new T[table.Length == 0 ? 0 : table[0].Length][];
        for (int j = 0; j < columns.Length; j++)
        {
            columns[j] = [.. table.Where(row => j < row.Length).Select(row => row[j])];
        }

        return columns;
    }

    /// <summary>Each row cut to the length of the shortest.</summary>
    public static T[][] Rectangular<T>(this T[][] table) =>
        Array.ConvertAll(table, row => row[..table.Min(other => other.Length)]);
}
