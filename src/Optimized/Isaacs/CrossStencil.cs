using System.Runtime.CompilerServices;
using StochasticGames.Isaacs;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Equals Reference's <c>CrossStencil</c>. It rewrites the coefficients once, so that no kernel need know the steps:
/// each cross term becomes the rate of its two diagonal jumps, with the term's sign, and each diffusion what is left.
/// </summary>
internal sealed class CrossStencil(IsaacsProblem problem)
{
    private readonly AxisPair[] pairs = problem.Pairs;
    private readonly double[] steps = problem.Grid.Steps;

    /// <summary>1/(2hᵢhⱼ) for each pair.</summary>
    private readonly double[] rateOfUnit = Array.ConvertAll(problem.Pairs, pair =>
        1 / (2 * problem.Grid.Steps[pair.First] * problem.Grid.Steps[pair.Second])
    );

    [MethodImpl(Kernel.Inline)]
    public void Split(Span<double> coefficients)
    {
        int firstCross = coefficients.Length - pairs.Length;
        for (int p = 0; p < pairs.Length; p++)
        {
            (int i, int j) = pairs[p];
            double rate = coefficients[firstCross + p] * rateOfUnit[p];
            coefficients[firstCross + p] = rate;
            coefficients[i] = double.MaxNative(coefficients[i] - (Math.Abs(rate) * steps[i] * steps[i]), 0);
            coefficients[j] = double.MaxNative(coefficients[j] - (Math.Abs(rate) * steps[j] * steps[j]), 0);
        }
    }
}
