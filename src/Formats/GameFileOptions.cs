using StochasticGames.Finite;

namespace StochasticGames.Formats;

/// <summary>Overrides what a game's file says, or supplies what it lacks.</summary>
public sealed record GameFileOptions
{
    /// <summary>How rewards are added up. A discount alone implies the discounted criterion.</summary>
    public Criterion? Criterion { get; init; }

    /// <summary>The discount. A CSV file has none of its own.</summary>
    public double? Discount { get; init; }

    /// <summary>Who sees whose action.</summary>
    public Moves? Moves { get; init; }

    /// <summary>Lets probabilities sum to less than 1; the missing mass ends the game.</summary>
    public bool Substochastic { get; init; }

    /// <summary>The player that the file calls MAX, or its only player, minimizes and so becomes MIN. The other becomes MAX.</summary>
    public bool Minimize { get; init; }
}
