namespace StochasticGames.Verification.Samples;

/// <summary>A reward and its transitions. With none, the game ends.</summary>
internal sealed record OutcomeSample(double Reward, (int State, double Probability)[] Next)
{
    /// <summary>The probability that play goes on.</summary>
    public double Mass => Next.Sum(step => step.Probability);

    /// <summary>A reward, after which play goes to one state for sure.</summary>
    public static OutcomeSample Certain(double reward, int next) => new(reward, [(next, 1)]);

    /// <summary>The table of a state in which nobody has a choice.</summary>
    public OutcomeSample[][] AsOnlyOutcome()
    {
        OutcomeSample[] row = [this];
        return [row];
    }

    /// <summary>Every probability times a factor.</summary>
    public OutcomeSample Scaled(double factor) =>
        new(Reward, [.. Next.Select(step => (step.State, factor * step.Probability))]);

    /// <summary>With one more transition.</summary>
    public OutcomeSample AlsoTo(int state, double probability) => new(Reward, [.. Next, (state, probability)]);

    /// <summary>With each successor replaced.</summary>
    public OutcomeSample Redirected(Func<int, int> replace) =>
        new(Reward, [.. Next.Select(step => (replace(step.State), step.Probability))]);
}
