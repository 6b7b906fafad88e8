namespace StochasticGames.Examples;

/// <summary>What follows from a pair of actions: MIN pays, and play goes on with discounted probabilities.</summary>
internal sealed record Move(double Payment, List<(int State, double Weight)> Next)
{
    public static Move Ending(double payment) => new(payment, Next: []);

    public double Value(double[] v) => Payment + Next.Sum(next => next.Weight * v[next.State]);

    /// <summary>The size of the terms of <see cref="Value"/>, to which its rounding is proportional.</summary>
    public double Size(double[] v) => Math.Abs(Payment) + Next.Sum(next => next.Weight * Math.Abs(v[next.State]));
}
