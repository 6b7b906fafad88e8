using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Equals (K ∗ m)ᵢ = Σⱼ K(xᵢ − xⱼ) mⱼ times the volume of a cell: Reference's <c>Convolution.Apply</c>. The Fourier
/// transform turns it into a product, which takes N log N operations in place of N².
/// </summary>
internal sealed class Convolution
{
    private readonly Torus torus;
    private readonly Workers workers;
    private readonly Complex[] spectrum;

    public Convolution(Torus torus, double[] kernelWeights, Workers workers)
    {
        this.torus = torus;
        this.workers = workers;
        spectrum = Array.ConvertAll(kernelWeights, weight => (Complex)weight);
        Transform(spectrum, Fourier.Forward);
    }

    /// <summary>Writes K ∗ m for each entry of the state.</summary>
    public void Apply(State state, double[] result)
    {
        int pairs = (state.TimeSteps + 1) / 2;
        workers.Each(pairs, (_, pair) => ApplyToPair(state, pair, result));
    }

    /// <summary>
    /// The kernel is real, so two time steps share one transform, as its real and its imaginary part. An odd last step
    /// is paired with itself.
    /// </summary>
    private void ApplyToPair(State state, int pair, double[] result)
    {
        int timeSteps = state.TimeSteps;
        int first = 2 * pair;
        int second = Math.Min(first + 1, timeSteps - 1);
        ReadOnlySpan<double> m = state.M;
        var z = new Complex[torus.Count];
        for (int node = 0; node < z.Length; node++)
        {
            z[node] = new Complex(m[(node * timeSteps) + first], m[(node * timeSteps) + second]);
        }

        Transform(z, Fourier.Forward);
        for (int node = 0; node < z.Length; node++)
        {
            z[node] *= spectrum[node];
        }

        Transform(z, Fourier.Inverse);
        for (int node = 0; node < z.Length; node++)
        {
            result[(node * timeSteps) + second] = z[node].Imaginary;
            result[(node * timeSteps) + first] = z[node].Real;
        }
    }

    /// <summary>Transforms each line of nodes along the first axis, and then each along the second.</summary>
    private void Transform(Complex[] z, Action<Complex[], FourierOptions> transform)
    {
        for (int axis = 0; axis < torus.Dimension; axis++)
        {
            int length = torus.Nodes[axis];
            int along = torus.Stride(axis);
            int across = axis + 1 < torus.Dimension ? 1 : length;
            var line = new Complex[length];
            for (int number = 0; number < torus.Count / length; number++)
            {
                int start = number * across;
                for (int i = 0; i < length; i++)
                {
                    line[i] = z[start + (i * along)];
                }

                workers.Cancellation.ThrowIfCancellationRequested();
                transform(line, FourierOptions.Matlab);
                for (int i = 0; i < length; i++)
                {
                    z[start + (i * along)] = line[i];
                }
            }
        }
    }
}
