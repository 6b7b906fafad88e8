namespace StochasticGames.Optimized.Finite;

/// <summary>The bonus δ on each step, which turns the solution d of the opponent's MDP into a strict bound.</summary>
internal abstract class Bonus
{
    /// <summary>The share of δ that is left to the residual of a linear solve.</summary>
    protected const double ResidualShare = 1.0 / 8;

    /// <summary>
    /// A quarter of δ goes to ties and an eighth to the residual; the rest must outweigh the rounding in d.
    /// </summary>
    protected const double LeastOverRounding = 16;

    /// <summary>A bonus that is changed gets room to spare, so that it soon settles.</summary>
    protected const double AimOverRounding = 64;

    public abstract double this[int state] { get; }

    /// <summary>Goes back to the bonus that was first asked for.</summary>
    public abstract void Reset();

    /// <summary>Moves d to the value of the loaded chain, whose rewards include the bonus.</summary>
    public abstract void Evaluate(PolicyEvaluation evaluation, double[] d);

    /// <summary>Fits the bonus to the rounding in d. True if it has changed, so that d must be found again.</summary>
    public abstract bool Refit(TotalGuarantee guarantee, double[] d);
}
