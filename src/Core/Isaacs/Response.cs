namespace StochasticGames.Isaacs;

/// <summary>Writes a player's best control in closed form.</summary>
/// <param name="x">The node's coordinates.</param>
/// <param name="a">For MIN, the control that MAX has chosen. For MAX it is empty.</param>
/// <param name="v">The differences of the current values at the node.</param>
/// <param name="control">Receives an entry for each name of the player's control set.</param>
public delegate void ResponseRule(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Differences v, Span<double> control);

/// <summary>The differences of v at a node.</summary>
public readonly ref struct Differences
{
    /// <summary>Lets a solver of your own call a <see cref="ResponseRule"/>. The spans are not copied.</summary>
    /// <param name="value">See <see cref="Value"/>.</param>
    /// <param name="forward">See <see cref="Forward"/>.</param>
    /// <param name="backward">See <see cref="Backward"/>.</param>
    /// <param name="second">See <see cref="Second"/>.</param>
    public Differences(
        double value,
        ReadOnlySpan<double> forward,
        ReadOnlySpan<double> backward,
        ReadOnlySpan<double> second
    )
    {
        Value = value;
        Forward = forward;
        Backward = backward;
        Second = second;
    }

    /// <summary>v itself.</summary>
    public double Value { get; }

    /// <summary>
    /// For each axis, what a positive drift multiplies. Under the central scheme it equals <see cref="Backward"/>.
    /// </summary>
    public ReadOnlySpan<double> Forward { get; }

    /// <summary>For each axis, what a negative drift multiplies.</summary>
    public ReadOnlySpan<double> Backward { get; }

    /// <summary>For each axis, what the diffusion multiplies.</summary>
    public ReadOnlySpan<double> Second { get; }
}
