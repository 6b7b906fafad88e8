namespace StochasticGames.Optimized.Finite;

/// <summary>What a solve has found, in arrays that it may still change.</summary>
/// <param name="Values">A value for each state.</param>
/// <param name="Lower">What MAX's strategy is proven to earn.</param>
/// <param name="Upper">What MIN's strategy is proven to pay at most.</param>
/// <param name="Profile">The two strategies.</param>
internal sealed record Answer(double[] Values, double[] Lower, double[] Upper, Profile Profile)
{
    /// <summary>Values of which nothing is proven.</summary>
    public static Answer Unbounded(double[] values, Profile profile)
    {
        double[] lower = new double[values.Length];
        double[] upper = new double[values.Length];
        Array.Fill(lower, double.NegativeInfinity);
        Array.Fill(upper, double.PositiveInfinity);
        return new Answer(values, lower, upper, profile);
    }

    public Answer Copy() => new([.. Values], [.. Lower], [.. Upper], Profile.Copy());
}
