namespace StochasticGames.Control;

/// <summary>
/// A region that can answer for whole boxes, as a formula can by interval arithmetic. The object behind a
/// <see cref="Region"/> delegate may be one.
/// </summary>
internal interface IEnclosure
{
    /// <summary>False only if no point between the two corners is in the region.</summary>
    bool MayMeet(ReadOnlySpan<double> low, ReadOnlySpan<double> high);

    /// <summary>True only if every point between the two corners is in the region.</summary>
    bool Fills(ReadOnlySpan<double> low, ReadOnlySpan<double> high);
}
