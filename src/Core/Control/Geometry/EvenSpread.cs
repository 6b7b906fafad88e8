namespace StochasticGames.Control;

/// <summary>A sequence of points that spreads evenly over a box, and falls in step with no grid.</summary>
internal static class EvenSpread
{
    /// <summary>One for each axis that a grid can have. Square roots of primes are independent irrationals.</summary>
    private static readonly double[] Turns = Array.ConvertAll<double, double>([2, 3, 5, 7, 11, 13, 17, 19], Math.Sqrt);

    /// <summary>How far along an axis a point of the sequence lies: at least 0, and below 1.</summary>
    public static double Share(int sample, int axis)
    {
        double turns = sample * Turns[axis];
        return turns - Math.Floor(turns);
    }
}
