namespace StochasticGames.Reference.Isaacs;

/// <summary>A move of the chain from x to another node, which adds rate × (v(to) − v(x)) to the equation.</summary>
internal sealed record Jump(int To, double Rate)
{
    /// <summary>What some jumps add to the equation at a node.</summary>
    public static double Gain(IEnumerable<Jump> jumps, double[] v, int node)
    {
        double sum = 0;
        foreach (Jump jump in jumps)
        {
            sum += jump.Rate * (v[jump.To] - v[node]);
        }

        return sum;
    }
}
