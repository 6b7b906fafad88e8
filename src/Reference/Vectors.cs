namespace StochasticGames.Reference;

/// <summary>Arithmetic on vectors, and the constants in which rounding errors are counted.</summary>
internal static class Vectors
{
    /// <summary>u = 2⁻⁵³: no operation on normal numbers has a larger relative error.</summary>
    public const double Roundoff = 1.0 / (1L << 53);

    /// <summary>Added to a magnitude, so that u times it also covers underflow.</summary>
    public const double Tiny = 1e-290;

    /// <summary>The maximum norm. It is NaN if an entry is.</summary>
    public static double Norm(IEnumerable<double> v)
    {
        double norm = 0;
        foreach (double x in v)
        {
            norm = Math.Max(norm, Math.Abs(x));
        }

        return norm;
    }

    /// <summary>The Euclidean norm, scaled so that its squares neither overflow nor underflow.</summary>
    public static double Length(double[] v)
    {
        double norm = Norm(v);
        if (norm == 0 || double.IsNaN(norm))
        {
            return norm;
        }

        double squares = 0;
        foreach (double x in v)
        {
            double scaled = x / norm;
            squares += scaled * scaled;
        }

        return norm * Math.Sqrt(squares);
    }

    /// <summary>‖a − b‖ in the maximum norm.</summary>
    public static double Distance(double[] a, double[] b) => Norm(Minus(a, b));

    /// <summary>a − b.</summary>
    public static double[] Minus(double[] a, double[] b)
    {
        double[] difference = new double[a.Length];
        for (int i = 0; i < a.Length; i++)
        {
            difference[i] = a[i] - b[i];
        }

        return difference;
    }

    /// <summary>a + factor·b.</summary>
    public static double[] Plus(double[] a, double[] b, double factor = 1)
    {
        double[] sum = new double[a.Length];
        for (int i = 0; i < a.Length; i++)
        {
            sum[i] = a[i] + (factor * b[i]);
        }

        return sum;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>The vector (entry(0), entry(1), …).</summary>
    public static double[] Tabulate(int length, Func<int, double> entry)
    {
        double[] v = new double[length];
        for (int i = 0; i < length; i++)
        {
            v[i] = entry(i);
        }

        return v;
    }

    /// <summary>The vector with 1 at the index and 0 elsewhere.</summary>
    public static double[] Unit(int length, int index) => Tabulate(length, i => i == index ? 1 : 0);

    /// <summary>The first index of the least entry.</summary>
    public static int IndexOfLeast(double[] v) => Array.IndexOf(v, v.Min());

    /// <summary>The first index of the greatest entry.</summary>
    public static int IndexOfGreatest(double[] v) => Array.IndexOf(v, v.Max());
}
