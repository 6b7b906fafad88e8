using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>One thing for each player.</summary>
internal sealed class ByPlayer<T>(T max, T min)
{
    public T Max { get; private set; } = max;

    public T Min { get; private set; } = min;

    public T this[Player player]
    {
        get => player == Player.Max ? Max : Min;
        set
        {
            if (player == Player.Max)
            {
                Max = value;
            }
            else
            {
                Min = value;
            }
        }
    }
}
