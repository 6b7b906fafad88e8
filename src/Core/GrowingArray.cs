namespace StochasticGames;

/// <summary>A list that hands over its array, so that a model built to a reserved size is never copied.</summary>
internal sealed class GrowingArray<T>
    where T : unmanaged
{
    private T[] items = [];

    public int Count { get; private set; }

    public ref T this[int index] => ref items[index];

    public Span<T> From(int start) => items.AsSpan(start, Count - start);

    public void Add(T item)
    {
        if (Count == items.Length)
        {
            if (Count == Array.MaxLength)
            {
                throw new InvalidInputException("the model has more than two billion transitions");
            }

            Reserve((int)Math.Clamp(2L * Count, 16, Array.MaxLength));
        }

        items[Count++] = item;
    }

    public void Reserve(int capacity)
    {
        if (capacity > items.Length)
        {
            T[] larger = GC.AllocateUninitializedArray<T>(capacity);
            From(0).CopyTo(larger);
            items = larger;
        }
    }

    /// <summary>
    /// Starts again in another list's array, overwriting it from the front. The other may be read ahead of this one's
    /// end.
    /// </summary>
    public void Overwrite(GrowingArray<T> other)
    {
        items = other.items;
        Count = 0;
    }

    public T[] Release()
    {
        T[] result = Count == items.Length ? items : From(0).ToArray();
        items = [];
        Count = 0;
        return result;
    }
}
