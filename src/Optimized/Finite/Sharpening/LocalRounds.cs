using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>Strategy improvement for both players, in which every proof has a <see cref="LocalBonus"/>.</summary>
internal sealed class LocalRounds(Sweeps sweeps, TotalBounds bounds, SharpeningPlan plan)
{
    private readonly MarkovGame game = sweeps.Game;
    private readonly Candidates candidates = new(sweeps, bounds);

    /// <summary>One round, with the kind of candidate that the plan asks for.</summary>
    public void Advance()
    {
        double[] v = new double[game.StateCount];
        for (int state = 0; state < v.Length; state++)
        {
            v[state] = Estimate(bounds.Lower[state], bounds.Upper[state]);
        }

        Prove(player => Candidate(player, v), v);
    }

    /// <summary>Proves given strategies, whose values are about v.</summary>
    public void Prove(Profile strategies, double[] v) => Prove(player => strategies.Weights(game, player), v);

    /// <summary>The middle of bounds that give the value's size, and otherwise their point nearest to 0.</summary>
    private static double Estimate(double lower, double upper)
    {
        double nearest = Math.Clamp(0, lower, upper);
        if (double.IsInfinity(nearest))
        {
            return 0;
        }

        return upper - lower < Math.Abs(nearest) ? (lower + upper) / 2 : nearest;
    }

    private double[] Candidate(Player player, double[] v) =>
        plan.Candidate switch
        {
            CandidateKind.AgainstOwn => candidates.AgainstOwn(player),
            CandidateKind.AgainstOther => candidates.AgainstOther(player),
            _ => candidates.WithRoom(player, v),
        };

    private void Prove(Func<Player, double[]> weightsOf, double[] v)
    {
        double[] leastBonus = Array.ConvertAll(v, LeastBonus);
        var bonuses = new ByPlayer<LocalBonus>(new LocalBonus(leastBonus), new LocalBonus(leastBonus));
        bounds.Try(player => new Attempt(weightsOf(player), v, bonuses[player]));
        plan.Spend(bonuses.Max.Evaluations + bonuses.Min.Evaluations);
    }

    private double LeastBonus(double value)
    {
        double size = Math.Max(Math.Abs(value), plan.Floor);
        return Math.Max(plan.Bonus * size, Kernel.Tiny);
    }
}
