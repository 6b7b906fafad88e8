using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace StochasticGames.Papers.CamilliTang;

/// <summary>
/// The paper's norms, with differences for derivatives and means for integrals. A function f[t][i] is given at time
/// step t of [0, 1] and node i of the unit circle. One of the ergodic game has a single time step.
/// </summary>
internal static class Norms
{
    /// <summary>Both r and s of the paper, which must exceed d + 2.</summary>
    private const int Exponent = 4;

    /// <summary>The norm of u: W²ʳ, or with the time derivative W²¹ᵣ. The function is 0 at time T.</summary>
    public static double Value(double[][] u)
    {
        double[][] du = SpaceDerivative(u);
        double inSpace = Lebesgue(u) + Lebesgue(du) + Lebesgue(SpaceDerivative(du));
        if (u.Length == 1)
        {
            return inSpace;
        }

        double[][] backwardInTime = [.. Enumerable.Reverse(u)];
        return inSpace + Lebesgue(TimeDerivative(backwardInTime));
    }

    /// <summary>W¹ˢ.</summary>
    public static double Sobolev(double[][] m) => Lebesgue(m) + Lebesgue(SpaceDerivative(m));

    /// <summary>C(0, T; Lˢ).</summary>
    public static double Uniform(double[][] m) => m.Max(atOneTime => Lebesgue([atOneTime]));

    /// <summary>𝓗¹₂: the norm of W¹⁰₂, plus that of ∂ₜm in its dual. The function is 0 at time 0.</summary>
    public static double Energy(double[][] m)
    {
        double inSpace = Lebesgue(m, exponent: 2) + Lebesgue(SpaceDerivative(m), exponent: 2);
        return inSpace + Math.Sqrt(TimeDerivative(m).Average(DualNormSquared));
    }

    /// <summary>L^∞.</summary>
    public static double Greatest(double[][] f) => f.Max(atOneTime => atOneTime.Max(Math.Abs));

    /// <summary>Lᵖ, for an even exponent.</summary>
    private static double Lebesgue(double[][] f, int exponent = Exponent)
    {
        double integral = f.Average(atOneTime => atOneTime.Average(value => Math.Pow(value, exponent)));
        return Math.Pow(integral, 1.0 / exponent);
    }

    /// <summary>Forward differences.</summary>
    private static double[][] SpaceDerivative(double[][] f)
    {
        int nodes = f[0].Length;
        double[][] derivative = new double[f.Length][];
        for (int t = 0; t < f.Length; t++)
        {
            derivative[t] = new double[nodes];
            for (int i = 0; i < nodes; i++)
            {
                derivative[t][i] = (f[t][(i + 1) % nodes] - f[t][i]) * nodes;
            }
        }

        return derivative;
    }

    /// <summary>Backward differences, of a function that is 0 before its first step.</summary>
    private static double[][] TimeDerivative(double[][] f)
    {
        double[][] derivative = new double[f.Length][];
        double[] earlier = new double[f[0].Length];
        for (int t = 0; t < f.Length; t++)
        {
            derivative[t] = [.. f[t].Zip(earlier, (now, before) => (now - before) * f.Length)];
            earlier = f[t];
        }

        return derivative;
    }

    /// <summary>⟨f, (I − Δ)⁻¹f⟩, summed over Fourier modes.</summary>
    private static double DualNormSquared(double[] f)
    {
        int nodes = f.Length;
        Complex[] modes = Array.ConvertAll(f, value => (Complex)(value / nodes));
        Fourier.Forward(modes, FourierOptions.NoScaling);
        double sum = 0;
        for (int k = 0; k < nodes; k++)
        {
            // That of the second difference −Δ.
            double eigenvalue = Math.Pow(2 * nodes * double.SinPi((double)k / nodes), 2);
            sum += Math.Pow(modes[k].Magnitude, 2) / (1 + eigenvalue);
        }

        return sum;
    }
}
