namespace StochasticGames.Reference.MeanField;

/// <summary>
/// The unknowns with ℓ = log(m / the uniform density) in place of m, so that no density underflows. As a vector they
/// are in the order of <see cref="State"/>.
/// </summary>
internal sealed record LogState(double[][] U, double[][] L, double Lambda)
{
    /// <summary>The least ℓ. It is at most 0.</summary>
    public double LeastLevel => State.Joined(L).Min();

    /// <summary>A density that is 0, or nearly, becomes a tiny share of the uniform one.</summary>
    public static LogState Of(Scheme scheme, State state)
    {
        double[][] l = Map(state.M, m => Math.Log(Math.Max(m / scheme.Torus.UniformDensity, Vectors.Tiny)));
        return new LogState(state.U, l, state.Lambda).Normalized(scheme);
    }

    /// <summary>A density below the range of doubles becomes 0.</summary>
    public State ToState(Scheme scheme) => new(U, Map(L, l => scheme.Torus.UniformDensity * Math.Exp(l)), Lambda);

    /// <summary>With the mass 1 at each time, and in the ergodic game with the mean 0 of u.</summary>
    public LogState Normalized(Scheme scheme)
    {
        double[][] l = new double[L.Length][];
        for (int t = 0; t < l.Length; t++)
        {
            double logMass = Math.Log(L[t].Average(Math.Exp));
            l[t] = Array.ConvertAll(L[t], level => level - logMass);
        }

        double meanValue = scheme.IsErgodic ? U[0].Average() : 0;
        return new LogState(Map(U, u => u - meanValue), l, Lambda);
    }

    private static double[][] Map(double[][] f, Converter<double, double> change) =>
        Array.ConvertAll(f, atOneTime => Array.ConvertAll(atOneTime, change));
}
