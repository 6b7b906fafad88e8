using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static StochasticGames.Optimized.Vectors;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// The unknowns, or a residual or correction of their shape: all of u, all of m, and λ, in one array. Time runs
/// fastest, so that a node's history is one line of memory. The entry node · TimeSteps + t holds uₜ and mₜ₊₁, the two
/// that step t couples.
/// </summary>
internal sealed class State(int nodes, int timeSteps)
{
    public double[] All { get; } = new double[(2 * nodes * timeSteps) + 1];

    public int TimeSteps => timeSteps;

    /// <summary>The number of entries, and so the place in <see cref="All"/> where m begins.</summary>
    public int Entries => nodes * timeSteps;

    public Span<double> U => All.AsSpan(0, Entries);

    public Span<double> M => All.AsSpan(Entries, Entries);

    public ref double Lambda => ref All[^1];

    /// <summary>The largest |u| or |λ|.</summary>
    public double ValueSize => Math.Max(Norm(U), Math.Abs(Lambda));

    /// <summary>The largest |m|.</summary>
    public double DensitySize => Norm(M);

    /// <summary>The largest unknown of any kind.</summary>
    public double Size => Norm(All);

    /// <summary>The inverse of <see cref="ToPublicOrder"/>.</summary>
    public static State FromPublicOrder(ReadOnlySpan<double> flat, int timeSteps, int nodes)
    {
        var state = new State(nodes, timeSteps);
        ArgumentOutOfRangeException.ThrowIfNotEqual(flat.Length, state.All.Length);
        Transpose(flat, state.U, rows: timeSteps, columns: nodes);
        Transpose(flat[state.Entries..], state.M, rows: timeSteps, columns: nodes);
        state.Lambda = flat[^1];
        return state;
    }

    /// <summary>u, m and λ, with the node running fastest.</summary>
    public double[] ToPublicOrder()
    {
        double[] flat = new double[All.Length];
        Transpose(U, flat, rows: nodes, columns: timeSteps);
        Transpose(M, flat.AsSpan(Entries), rows: nodes, columns: timeSteps);
        flat[^1] = Lambda;
        return flat;
    }

    public State Copy()
    {
        var copy = new State(nodes, timeSteps);
        All.CopyTo(copy.All, 0);
        return copy;
    }

    /// <summary>How far another state is, relative to the size of this one's values and of its density.</summary>
    /// <param name="other">Usually the iterate before.</param>
    /// <param name="leastScale">Stands in for the size of the values where that is smaller.</param>
    public double DistanceTo(State other, double leastScale)
    {
        double valueChange = Math.Max(Distance(U, other.U), Math.Abs(Lambda - other.Lambda));
        return Math.Max(valueChange / Math.Max(ValueSize, leastScale), Distance(M, other.M) / DensitySize);
    }

    /// <summary>
    /// Equals m ← m / ∫m at each time: Reference's <c>Torus.WithMassOne</c>. All times are summed side by side, so that
    /// memory is read in order.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void GiveMassOne(double cellVolume)
    {
        Span<double> m = M;
        double[] factors = new double[timeSteps];
        for (int first = 0; first < m.Length; first += factors.Length)
        {
            for (int t = 0; t < factors.Length; t++)
            {
                factors[t] += m[first + t];
            }
        }

        TensorPrimitives.Divide(1 / cellVolume, factors, factors);
        for (int first = 0; first < m.Length; first += factors.Length)
        {
            for (int t = 0; t < factors.Length; t++)
            {
                m[first + t] *= factors[t];
            }
        }
    }

    /// <summary>Gives u the mean 0, as the ergodic game asks.</summary>
    public void CentreValues() => TensorPrimitives.Subtract(U, Sum(U) / Entries, U);

    [MethodImpl(Kernel.Hot)]
    private static void Transpose(ReadOnlySpan<double> from, Span<double> to, int rows, int columns)
    {
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                to[(j * rows) + i] = from[(i * columns) + j];
            }
        }
    }
}
