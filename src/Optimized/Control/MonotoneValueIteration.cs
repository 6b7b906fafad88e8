using System.Runtime.CompilerServices;
using StochasticGames.Control;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals a step of Reference's <c>MonotoneValueIteration</c>. With d = TV − V, V + sd stays below a choice for as long
/// as s(dᵢ − βPd) ≤ its value − Vᵢ. Every choice allows s = 1, so a line's search ends once it meets a step that short.
/// </summary>
internal static class MonotoneValueIteration
{
    /// <summary>A gap that closes by less than this share of its terms closes by rounding alone.</summary>
    private const double Noise = 64 * Kernel.Roundoff;

    /// <summary>Relative: the rounding of a difference, times a long step.</summary>
    private const double Residue = 1e-12;

    /// <param name="mesh">The mesh.</param>
    /// <param name="v">Vᵏ.</param>
    /// <param name="w">Holds TVᵏ, and receives Vᵏ⁺¹.</param>
    public static void Step(Mesh mesh, double[] v, double[] w)
    {
        double step = mesh.LeastOverLines((search, origin) => LongestStepOnLine(mesh, search, origin, v, w));
        if (step is not (> 1 and < double.PositiveInfinity))
        {
            return;
        }

        for (int node = 0; node < v.Length; node++)
        {
            w[node] = v[node] + (step * (w[node] - v[node]));

            // A step often ends where some −exp(−μT) reaches 0. What rounding leaves of it would decide the next step.
            double faintest = Math.Min(Residue * v[node], -ControlSettings.Faintest);
            if (mesh.Scheme.IsTimed && w[node] > faintest)
            {
                w[node] = Scheme.Never;
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static double LongestStepOnLine(Mesh mesh, INodeSearch search, int origin, double[] v, double[] tv)
    {
        Span<int> corners = stackalloc int[1 << mesh.Grid.Dimension];
        Span<double> weights = stackalloc double[corners.Length];
        double step = double.PositiveInfinity;
        for (int node = origin; node < origin + mesh.Length && step > 1; node++)
        {
            bool rises = !mesh.IsFixed[node] && tv[node] > v[node];
            if (!rises)
            {
                continue;
            }

            int choices = search.Choices(node);
            for (int choice = INodeSearch.Leaves; choice < choices; choice++)
            {
                if (search.StencilOf(node, choice, corners, weights) is not { } stencil)
                {
                    continue;
                }

                double value = stencil.Cost;
                double closing = tv[node] - v[node];
                double terms = Math.Abs(v[node]) + Math.Abs(value);
                for (int c = 0; c < stencil.Count; c++)
                {
                    int j = corners[c];
                    value += weights[c] * v[j];
                    closing -= weights[c] * (tv[j] - v[j]);
                    terms += weights[c] * Math.Abs(v[j]);
                }

                if (closing > Noise * terms)
                {
                    step = double.MinNative(step, (value - v[node]) / closing);
                }
            }
        }

        return step;
    }
}
