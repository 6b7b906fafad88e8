using StochasticGames.Isaacs;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// The two improvement steps of section 4.1 of Akian and Detournay, with their residuals of section 6.1.
/// </summary>
internal static class PolicyImprovement
{
    /// <summary>β̄(x) ∈ argmin over b of F(v; x, ᾱ(x), b), at every inner node.</summary>
    /// <returns>F^ᾱ(v) − v.</returns>
    public static GridResidual ImproveMin(Approximation current)
    {
        double[] r = new double[current.V.Length];
        foreach (int x in current.Scheme.Inner)
        {
            NodeGame game = current.GameAt(x);
            current.Policy[x] = game.Reply(current.Policy[x]);
            r[x] = game.Residual(current.Policy[x]);
        }

        return new GridResidual(r, Norm(r));
    }

    /// <summary>
    /// ᾱ(x) ∈ argmax over a of F(v; x, a), at every inner node. β̄(x) becomes MIN's best reply to it.
    /// </summary>
    /// <returns>F(v) − v.</returns>
    public static GridResidual ImproveBoth(Approximation current)
    {
        double[] r = new double[current.V.Length];
        foreach (int x in current.Scheme.Inner)
        {
            NodeGame game = current.GameAt(x);
            current.Policy[x] = game.Best();
            r[x] = game.Residual(current.Policy[x]);
        }

        return new GridResidual(r, Norm(r));
    }
}
