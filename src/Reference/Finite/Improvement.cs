using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>The result of a policy improvement step, which solves each state's one-step game at a vector v.</summary>
/// <param name="V">The vector v.</param>
/// <param name="Uv">The values of the one-step games.</param>
/// <param name="F">MAX's optimal strategies in them: f ∈ X(v), in the notation of Ohno and Zdrzałka.</param>
/// <param name="G">MIN's: g ∈ Y(v).</param>
internal sealed record Improvement(double[] V, double[] Uv, Strategy F, Strategy G)
{
    /// <summary>‖Uv − v‖∞.</summary>
    public double Residual => Vectors.Distance(Uv, V);

    public Strategy StrategyOf(Player player) => player == Player.Max ? F : G;
}
