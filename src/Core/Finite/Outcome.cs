namespace StochasticGames.Finite;

/// <summary>What follows from one pair of actions in one state.</summary>
public readonly ref struct Outcome
{
    private readonly double fullMass;

    internal Outcome(double reward, ReadOnlySpan<int> successors, ReadOnlySpan<double> probabilities, double fullMass)
    {
        Reward = reward;
        Successors = successors;
        Probabilities = probabilities;
        this.fullMass = fullMass;
    }

    /// <summary>What MIN pays MAX.</summary>
    public double Reward { get; }

    /// <summary>The possible next states. One may occur more than once.</summary>
    public ReadOnlySpan<int> Successors { get; }

    /// <summary>The positive probability of each successor.</summary>
    public ReadOnlySpan<double> Probabilities { get; }

    /// <summary>
    /// Whether the probabilities fall short of 1 by more than rounding, so that the game may end here.
    /// </summary>
    public bool MayEnd => RowSum.Of(Probabilities) < fullMass;
}
