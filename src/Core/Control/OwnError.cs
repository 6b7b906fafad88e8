namespace StochasticGames.Control;

/// <summary>
/// An estimate of each value's error beside its own size, where huge values stand beside ordinary ones.
/// </summary>
/// <param name="Share">The largest residual over its node's size, with rounding, over 1 − β.</param>
/// <param name="Floor">The size of the ordinary values. A value that is nearer to 0 is held to this.</param>
internal sealed record OwnError(double Share, double Floor)
{
    public double Of(double value) => Share * Math.Max(Math.Abs(value), Floor);
}
