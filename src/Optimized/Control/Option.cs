using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// A control at a node, written out: its cost, and the discounted weights of the nodes where it ends.
/// </summary>
/// <param name="Control">The control.</param>
/// <param name="Cost">What it pays.</param>
/// <param name="Next">The nodes and their weights.</param>
/// <param name="Discount">What the weights would add up to if none were lost behind the obstacle.</param>
internal readonly record struct Option(int Control, double Cost, Corner[] Next, double Discount)
{
    /// <summary>An option whose value does not depend on V.</summary>
    public static Option Final(int control, double value) => new(control, value, Next: [], Discount: 0);

    /// <summary>Writes as many of the nodes and their weights as there is room for.</summary>
    public Stencil Write(Span<int> corners, Span<double> weights)
    {
        int count = Math.Min(Next.Length, corners.Length);
        for (int c = 0; c < count; c++)
        {
            corners[c] = Next[c].Node;
            weights[c] = Next[c].Weight;
        }

        return new Stencil(count, Cost);
    }

    /// <summary>Equals c + Σⱼ wⱼ Vⱼ.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Value(double[] v)
    {
        double value = Cost;
        foreach (Corner corner in Next)
        {
            value += corner.Weight * v[corner.Node];
        }

        return value;
    }

    /// <summary>Equals (c + Σ_{j≠i} wⱼ Vⱼ)/(1 − wᵢ).</summary>
    [MethodImpl(Kernel.Inline)]
    public double SolvedFor(int own, double[] v)
    {
        double value = Cost;
        double stays = 0;
        foreach (Corner corner in Next)
        {
            if (corner.Node == own)
            {
                stays += corner.Weight;
            }
            else
            {
                value += corner.Weight * v[corner.Node];
            }
        }

        return value / (1 - stays);
    }
}
