namespace StochasticGames.Verification.Samples;

/// <summary>A reward and its transitions. With none, the game ends.</summary>
internal sealed record OutcomeSample(double Reward, (int State, double Probability)[] Next);
