using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.NumPy;

/// <summary>
/// A NumPy array, of which only the entries other than 0 are kept. Places count with the last index fastest.
/// </summary>
internal sealed class NpyArray
{
    private readonly long[] places;
    private readonly double[] numbers;

    /// <param name="name">For messages.</param>
    /// <param name="header">Has been read from the stream.</param>
    /// <param name="stream">Stands at the first number.</param>
    public NpyArray(string name, NpyHeader header, Stream stream)
    {
        Name = name;
        Shape = header.Shape;
        var foundAt = new GrowingArray<long>();
        var found = new GrowingArray<double>();
        byte[] buffer = new byte[Bytes.BufferSize];
        int size = header.ItemSize;
        for (long first = 0; first < header.Count; first += buffer.Length / size)
        {
            Span<byte> block = buffer.AsSpan(0, (int)Math.Min(buffer.Length, (header.Count - first) * size));
            stream.ReadExactly(block);
            for (int k = NextItem(block, 0, size); k < block.Length / size; k = NextItem(block, k + 1, size))
            {
                foundAt.Add(header.IsFortranOrder ? WithLastIndexFastest(first + k) : first + k);
                found.Add(WrittenNumbers.OfDouble(header.Number(block.Slice(k * size, size))));
            }

            if (found.Count > Limits.ImpliedEntries)
            {
                throw new InvalidInputException($"it has more than {Limits.ImpliedEntries} entries other than 0");
            }
        }

        places = foundAt.Release();
        numbers = found.Release();
        if (header.IsFortranOrder)
        {
            Array.Sort(places, numbers);
        }
    }

    public string Name { get; }

    public long[] Shape { get; }

    /// <summary>As in "'R' has the shape (3, 2)".</summary>
    public string Described => $"'{Name}' has the shape ({string.Join(", ", Shape)})";

    public double this[long place] => Array.BinarySearch(places, place) is >= 0 and int k ? numbers[k] : 0;

    public bool HasShape(params long[] shape) => Shape.SequenceEqual(shape);

    /// <summary>
    /// The entries other than 0 along the last axis, for one value of all the other indices together.
    /// </summary>
    public IEnumerable<(int Index, double Number)> Row(long row)
    {
        long first = row * Shape[^1];
        int found = Array.BinarySearch(places, first);
        for (int k = found >= 0 ? found : ~found; k < places.Length && places[k] < first + Shape[^1]; k++)
        {
            yield return ((int)(places[k] - first), numbers[k]);
        }
    }

    /// <summary>With the zeros, and the last index fastest.</summary>
    public double[] AllEntries()
    {
        double[] entries = new double[Shape.Aggregate(1L, (count, length) => count * length)];
        for (int k = 0; k < places.Length; k++)
        {
            entries[places[k]] = numbers[k];
        }

        return entries;
    }

    /// <summary>The first item from this one on that has a byte other than 0, or one past the last.</summary>
    private static int NextItem(ReadOnlySpan<byte> block, int item, int size)
    {
        int skipped = block[(item * size)..].IndexOfAnyExcept((byte)0);
        return skipped < 0 ? block.Length / size : item + (skipped / size);
    }

    private long WithLastIndexFastest(long place)
    {
        long converted = 0;
        foreach (long length in Shape)
        {
            converted = (converted * length) + (place % length);
            place /= length;
        }

        return converted;
    }
}
