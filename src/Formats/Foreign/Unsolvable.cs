namespace StochasticGames.Formats.Foreign;

/// <summary>
/// What is said of the kinds of model that several formats can hold, and no solver here takes as they are.
/// </summary>
internal static class Unsolvable
{
    public const string Intervals =
        "probabilities that are intervals make an uncertain model, which cannot be solved here";

    public const string ContinuousTime =
        "this is a model in continuous time, with rates; only discrete time can be solved here";

    /// <summary>A warning, since the underlying MDP is solved.</summary>
    public const string PartialObservation =
        "this POMDP is solved as if its state were fully observed, "
        + "so its values are better than any that its observations allow";
}
