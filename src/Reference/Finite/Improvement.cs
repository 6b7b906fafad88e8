using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>A vector v with Uv and saddle strategies (f, g) ∈ X(v) × Y(v).</summary>
internal sealed record Improvement(double[] V, double[] Uv, Strategy F, Strategy G)
{
    public double Residual => Vectors.Distance(Uv, V);
}
