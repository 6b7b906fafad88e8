namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// The unknowns with ℓ = log(m / the uniform density) in place of m, or a residual or correction of their shape. The u
/// and the ℓ of an entry stand side by side, and λ is last.
/// </summary>
internal sealed class LogState(int entries)
{
    public double[] All { get; } = new double[(2 * entries) + 1];

    public int Entries => entries;

    public ref double Lambda => ref All[^1];

    public ref double U(int entry) => ref All[2 * entry];

    public ref double L(int entry) => ref All[(2 * entry) + 1];

    /// <summary>A density that is 0, or nearly, becomes a tiny share of the uniform one.</summary>
    public static LogState Of(Scheme scheme, State state)
    {
        var logarithms = new LogState(state.Entries) { Lambda = state.Lambda };
        for (int entry = 0; entry < state.Entries; entry++)
        {
            logarithms.U(entry) = state.U[entry];
            logarithms.L(entry) = Math.Log(Math.Max(state.M[entry] / scheme.Data.UniformDensity, Kernel.Tiny));
        }

        logarithms.Normalize(scheme);
        return logarithms;
    }

    /// <summary>The least ℓ, or 0 if all are positive.</summary>
    public double LeastLevel()
    {
        double least = 0;
        for (int entry = 0; entry < entries; entry++)
        {
            least = Math.Min(least, L(entry));
        }

        return least;
    }

    /// <summary>A density below the range of doubles becomes 0.</summary>
    public State ToState(Scheme scheme)
    {
        State state = scheme.NewState();
        for (int entry = 0; entry < entries; entry++)
        {
            state.U[entry] = U(entry);
            state.M[entry] = scheme.Data.UniformDensity * Math.Exp(L(entry));
        }

        state.Lambda = Lambda;
        return state;
    }

    /// <summary>Gives m the mass 1 at each time, and in the ergodic game u the mean 0.</summary>
    public void Normalize(Scheme scheme)
    {
        int nodes = scheme.Torus.Count;
        double[] sums = new double[scheme.TimeSteps];
        double sumOfValues = 0;
        for (int entry = 0; entry < entries; entry++)
        {
            sums[entry % sums.Length] += Math.Exp(L(entry));
            sumOfValues += U(entry);
        }

        double[] excess = Array.ConvertAll(sums, sum => Math.Log(sum / nodes));
        double meanValue = scheme.IsErgodic ? sumOfValues / nodes : 0;
        for (int entry = 0; entry < entries; entry++)
        {
            L(entry) -= excess[entry % excess.Length];
            U(entry) -= meanValue;
        }
    }
}
