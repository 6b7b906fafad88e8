namespace StochasticGames.Optimized.Finite;

/// <summary>One δ for all states.</summary>
internal sealed class UniformBonus(double least) : Bonus
{
    private readonly double least = least;
    private double delta = least;

    public override double this[int state] => delta;

    public override void Reset() => delta = least;

    public override void Evaluate(PolicyEvaluation evaluation, double[] d) =>
        evaluation.Solve(d, ResidualShare * delta);

    public override bool Refit(TotalGuarantee guarantee, double[] d)
    {
        double rounding = guarantee.LargestRoundingShare * Vectors.Norm(d);
        if (!(delta < LeastOverRounding * rounding))
        {
            return false;
        }

        delta = AimOverRounding * rounding;
        return true;
    }
}
