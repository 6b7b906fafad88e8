namespace StochasticGames.Reference.Finite;

/// <summary>One δ for all states, which follows the rounding of the largest entry of d.</summary>
internal sealed class UniformBonus(double least) : Bonus
{
    private readonly double least = least;
    private double delta = least;

    public override double this[int state] => delta;

    public override void Reset() => delta = least;

    public override bool Refit(List<Move> moves, Move[] policy, double[] d)
    {
        double share = 0;
        foreach (Move move in moves)
        {
            share = Math.Max(share, move.Rounding);
        }

        double rounding = share * Vectors.Norm(d);
        if (delta < LeastOverRounding * rounding)
        {
            delta = AimOverRounding * rounding;
            return true;
        }

        return false;
    }
}
