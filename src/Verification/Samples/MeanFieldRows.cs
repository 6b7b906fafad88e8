namespace StochasticGames.Verification.Samples;

/// <summary>The residuals of a mean field game, or their derivative, split by equation.</summary>
internal sealed record MeanFieldRows(double[] Hjb, double[] FokkerPlanck)
{
    public static MeanFieldRows Of(double[] rows) => new(rows[..(rows.Length / 2)], rows[(rows.Length / 2)..]);

    public double[] ToVector() => [.. Hjb, .. FokkerPlanck];
}
