namespace StochasticGames.Control;

/// <summary>The greatest speed forwards, and the greatest backwards, along each axis.</summary>
internal sealed class TwoWaySpeeds(int dimension)
{
    private readonly double[] forwards = new double[dimension];
    private readonly double[] backwards = new double[dimension];

    public void Include(double[] rate)
    {
        for (int k = 0; k < rate.Length; k++)
        {
            forwards[k] = Math.Max(forwards[k], rate[k]);
            backwards[k] = Math.Max(backwards[k], -rate[k]);
        }
    }

    /// <summary>
    /// These speeds as a share of greater ones, in the direction of an axis in which that is least but not 0. It is 0
    /// if there is no motion either way.
    /// </summary>
    public double LeastShareOf(TwoWaySpeeds greater, int axis)
    {
        double[] shares = [forwards[axis] / greater.forwards[axis], backwards[axis] / greater.backwards[axis]];
        return shares.Where(share => share > 0).DefaultIfEmpty(0).Min();
    }
}
