namespace StochasticGames.Reference.MeanField;

/// <summary>The unknowns. U[t] is uₜ and M[t] is mₜ₊₁: the two that step t of the scheme couples.</summary>
internal sealed record State(double[][] U, double[][] M, double Lambda)
{
    /// <summary>The largest |u| or |λ|.</summary>
    public double ValueSize => Math.Max(Norm(U), Math.Abs(Lambda));

    /// <summary>The largest |m|.</summary>
    public double DensitySize => Norm(M);

    /// <summary>The inverse of <see cref="ToVector"/>.</summary>
    public static State FromVector(ReadOnlySpan<double> flat, int timeSteps, int nodes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(flat.Length, (2 * timeSteps * nodes) + 1);
        double[][] u = new double[timeSteps][];
        double[][] m = new double[timeSteps][];
        for (int t = 0; t < timeSteps; t++)
        {
            u[t] = flat.Slice(t * nodes, nodes).ToArray();
            m[t] = flat.Slice((timeSteps + t) * nodes, nodes).ToArray();
        }

        return new State(u, m, Lambda: flat[^1]);
    }

    /// <summary>The largest absolute value, over all times and nodes.</summary>
    public static double Norm(double[][] f)
    {
        double norm = 0;
        foreach (double[] atOneTime in f)
        {
            norm = Math.Max(norm, Vectors.Norm(atOneTime));
        }

        return norm;
    }

    /// <summary>The largest absolute difference, over all times and nodes.</summary>
    public static double Distance(double[][] f, double[][] g)
    {
        double distance = 0;
        for (int t = 0; t < f.Length; t++)
        {
            distance = Math.Max(distance, Vectors.Distance(f[t], g[t]));
        }

        return distance;
    }

    /// <summary>One time after the other.</summary>
    public static double[] Joined(double[][] f)
    {
        List<double> joined = [];
        foreach (double[] atOneTime in f)
        {
            joined.AddRange(atOneTime);
        }

        return [.. joined];
    }

    /// <summary>All of u, then all of m, and last λ.</summary>
    public double[] ToVector() => [.. Joined(U), .. Joined(M), Lambda];

    /// <summary>How far another state is, relative to the size of this one's values and of its density.</summary>
    /// <param name="other">Usually the iterate before.</param>
    /// <param name="leastScale">Stands in for the size of the values where that is smaller.</param>
    public double DistanceTo(State other, double leastScale)
    {
        double valueChange = Math.Max(Distance(U, other.U), Math.Abs(Lambda - other.Lambda));
        double densityChange = Distance(M, other.M);
        return Math.Max(valueChange / Math.Max(ValueSize, leastScale), densityChange / DensitySize);
    }
}
