using StochasticGames.Finite;

namespace StochasticGames.Papers.Kushner;

/// <summary>
/// The Markov chain approximation of dx = (4 + u + v/2)dt + dW on [0, 1], with u and v in {−1, 0, 1}. MIN picks u and
/// pays 1 + 4(x − ½)² + u²/4 − v²/4 per unit of time. The controls are separated, so the Isaacs condition holds. The
/// left end reflects, and the mean flow is to the right, against the order in which the states are numbered.
/// </summary>
internal static class DiffusionChain
{
    public const int States = 13;

    /// <summary>g₂, what MIN pays if MAX stops.</summary>
    public const double IfMaxStops = 0.05;

    /// <summary>g₁, what MIN pays if MIN stops.</summary>
    public const double IfMinStops = 0.25;

    private const int RightEnd = States - 1;
    private const double H = 1.0 / RightEnd;
    private const double TimeStep = H * H;
    private const double DiscountRate = 4;

    private static readonly int[] Controls = [-1, 0, 1];

    public static MarkovGame Discounted =>
        Builder(new GameRules { Discount = Math.Exp(-DiscountRate * TimeStep) }, absorbs: true).Build();

    public static MarkovGame Absorbing => Builder(new GameRules { Criterion = Criterion.Total }, absorbs: true).Build();

    public static MarkovGame Reflected =>
        Builder(new GameRules { Criterion = Criterion.Average }, absorbs: false).Build();

    public static MarkovGame Stopping
    {
        get
        {
            GameBuilder builder = Builder(new GameRules { Criterion = Criterion.Total }, absorbs: true);
            for (int i = 0; i < RightEnd; i++)
            {
                builder.Stop($"{i}", IfMaxStops, IfMinStops);
            }

            return builder.Build();
        }
    }

    /// <summary>The reflected chain without costs, in which MIN picks both controls.</summary>
    public static MarkovGame Unrewarded
    {
        get
        {
            var builder = new GameBuilder(new GameRules { Criterion = Criterion.Total });
            foreach ((int i, int u, int v) in Choices(States))
            {
                builder.Add($"{i}", "", $"{u} {v}", reward: 0, Next(i, u, v));
            }

            return builder.Build();
        }
    }

    /// <param name="rules">The criterion.</param>
    /// <param name="absorbs">Whether the right end ends the game; otherwise it reflects.</param>
    private static GameBuilder Builder(GameRules rules, bool absorbs)
    {
        var builder = new GameBuilder(rules);
        foreach ((int i, int u, int v) in Choices(absorbs ? RightEnd : States))
        {
            double cost = 1 + (4 * Math.Pow((i * H) - 0.5, 2)) + (((u * u) - (v * v)) / 4.0);
            builder.Add($"{i}", $"{v}", $"{u}", TimeStep * cost, Next(i, u, v));
        }

        return absorbs ? builder.Terminal($"{RightEnd}") : builder;
    }

    private static IEnumerable<(int I, int U, int V)> Choices(int states) =>
        from i in Enumerable.Range(0, states)
        from v in Controls
        from u in Controls
        select (i, u, v);

    /// <summary>A step beyond an end is reflected.</summary>
    private static (string State, double Probability)[] Next(int i, int u, int v)
    {
        double up = (1 + (H * (4 + u + (v / 2.0)))) / 2;
        int above = i == RightEnd ? i - 1 : i + 1;
        int below = i == 0 ? 1 : i - 1;
        return [($"{above}", up), ($"{below}", 1 - up)];
    }
}
