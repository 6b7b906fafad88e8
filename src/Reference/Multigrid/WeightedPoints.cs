namespace StochasticGames.Reference.Multigrid;

/// <summary>
/// The undecided points of <see cref="RugeStuben"/>. Of equal weights, the one that has waited longest is first.
/// </summary>
internal sealed class WeightedPoints
{
    private readonly List<Place> places = [];
    private readonly SortedSet<Place> queue = new(Comparer<Place>.Create(Compare));
    private int clock;

    public WeightedPoints(IEnumerable<int> weights)
    {
        foreach (int weight in weights)
        {
            var place = new Place(Point: places.Count, weight, Since: clock++);
            places.Add(place);
            queue.Add(place);
        }
    }

    /// <summary>Removes the heaviest point; null once none has a positive weight.</summary>
    public int? TakeHeaviest()
    {
        if (queue.Min is not { Weight: > 0 } first)
        {
            return null;
        }

        queue.Remove(first);
        return first.Point;
    }

    /// <returns>Whether the point was still undecided.</returns>
    public bool Remove(int point) => queue.Remove(places[point]);

    /// <summary>Changes a point's weight, if it is still undecided.</summary>
    public void Reweigh(int point, int change)
    {
        if (Remove(point))
        {
            places[point] = new Place(point, places[point].Weight + change, Since: clock++);
            queue.Add(places[point]);
        }
    }

    private static int Compare(Place a, Place b) =>
        a.Weight == b.Weight ? a.Since.CompareTo(b.Since) : b.Weight.CompareTo(a.Weight);

    private sealed record Place(int Point, int Weight, int Since);
}
