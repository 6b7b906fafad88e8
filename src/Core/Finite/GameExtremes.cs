namespace StochasticGames.Finite;

/// <summary>
/// The extremes of a game's numbers, gathered while it is validated. Rounding bounds are stated in them.
/// </summary>
internal record struct GameExtremes()
{
    /// <summary>No outcome's probabilities have a smaller exact sum.</summary>
    public double LeastMass { get; set; } = double.PositiveInfinity;

    /// <summary>No outcome's probabilities have a larger exact sum.</summary>
    public double GreatestMass { get; set; }

    /// <summary>An outcome whose probabilities sum to less may end the game.</summary>
    public double FullMass { get; set; }

    /// <summary>No other outcome's exact sum is further from 1.</summary>
    public double MassError { get; set; }

    public double LargestReward { get; set; }

    /// <summary>The least |reward| that is not 0; infinite if all are.</summary>
    public double SmallestReward { get; set; } = double.PositiveInfinity;

    /// <summary>The scale against which values are "near zero" when no larger payoff is in play.</summary>
    public readonly double RewardUnit => LargestReward > 0 ? SmallestReward : 1;

    public int MostSuccessors { get; set; }

    public int MostRows { get; set; }

    public int MostColumns { get; set; }

    public int MostOutcomes { get; set; }

    /// <summary>Whether both players have a choice in some state.</summary>
    public bool BothChoose { get; set; }

    /// <summary>
    /// Takes in the sum of an outcome's probabilities. Unless it is exact, its two neighbours enclose the true one.
    /// </summary>
    public void NoteMass(double sum, bool isExact)
    {
        LeastMass = Math.Min(LeastMass, isExact ? sum : Math.BitDecrement(sum));
        GreatestMass = Math.Max(GreatestMass, isExact ? sum : Math.BitIncrement(sum));
        if (sum >= FullMass)
        {
            double rounding = isExact ? 0 : Math.BitIncrement(1.0) - 1;
            MassError = Math.Max(MassError, Math.Abs(sum - 1) + rounding);
        }
    }

    public void NoteReward(double reward)
    {
        LargestReward = Math.Max(LargestReward, Math.Abs(reward));
        SmallestReward = reward == 0 ? SmallestReward : Math.Min(SmallestReward, Math.Abs(reward));
    }
}
