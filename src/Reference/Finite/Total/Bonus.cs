namespace StochasticGames.Reference.Finite;

/// <summary>
/// The bonus δ on each step, which turns the solution d of the opponent's MDP into a strict bound. It widens that bound
/// by itself times the length of play, so it is as small as the rounding in d allows.
/// </summary>
internal abstract class Bonus
{
    /// <summary>Policy iteration ignores an improvement below this share of δ.</summary>
    public const double ShareOfTies = 0.25;

    /// <summary>
    /// A quarter of δ goes to ties and an eighth to the linear solve. The rest must outweigh rounding.
    /// </summary>
    protected const double LeastOverRounding = 16;

    /// <summary>A bonus that is changed gets room to spare, so that it soon settles.</summary>
    protected const double AimOverRounding = 64;

    public abstract double this[int state] { get; }

    /// <summary>Goes back to the bonus that was first asked for.</summary>
    public abstract void Reset();

    /// <summary>Fits the bonus to the rounding in d. True if it has changed, so that d must be found again.</summary>
    public abstract bool Refit(List<Move> moves, Move[] policy, double[] d);
}
