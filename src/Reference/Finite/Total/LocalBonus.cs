namespace StochasticGames.Reference.Finite;

/// <summary>A δ for each state, which follows the rounding of the moves that could be best there.</summary>
internal sealed class LocalBonus(double[] least) : Bonus
{
    /// <summary>A bonus this far above its aim is left over from a policy that paid a penalty.</summary>
    private const double Stale = 1000;

    private double[] delta = [.. least];

    public override double this[int state] => delta[state];

    public override void Reset() => delta = [.. least];

    public override bool Refit(List<Move> moves, Move[] policy, double[] d)
    {
        double[] rounding = new double[d.Length];
        foreach (Move move in moves)
        {
            double error = move.RoundingError(d);
            bool couldBeBest = move.Payoff(d) + error >= policy[move.State].Payoff(d);
            if (couldBeBest)
            {
                rounding[move.State] = Math.Max(rounding[move.State], error);
            }
        }

        double[] aim = Vectors.Tabulate(d.Length, state => Math.Max(least[state], AimOverRounding * rounding[state]));
        for (int state = 0; state < d.Length; state++)
        {
            bool isTooSmall = delta[state] < LeastOverRounding * rounding[state];
            bool isStale = delta[state] > Stale * aim[state];
            if (isTooSmall || isStale)
            {
                delta = aim;
                return true;
            }
        }

        return false;
    }
}
