using System.Runtime.CompilerServices;
using StochasticGames.Isaacs;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// The coefficients at every node, where they depend on no control, as <see cref="CrossStencil"/> leaves them.
/// </summary>
internal sealed class CoefficientTables
{
    /// <summary>In the order of <see cref="IsaacsProblem.Evaluate"/>.</summary>
    private readonly NodeTable[] all;

    /// <param name="count">The number of nodes.</param>
    /// <param name="first">What every node has until it is written.</param>
    public CoefficientTables(int count, Coefficients first)
    {
        Diffusion = Array.ConvertAll(first.Diffusion.ToArray(), constant => new NodeTable(count, constant));
        Drift = Array.ConvertAll(first.Drift.ToArray(), constant => new NodeTable(count, constant));
        DiscountRate = new NodeTable(count, first.DiscountRate);
        Reward = new NodeTable(count, first.Reward);
        Diagonal = Array.ConvertAll(first.Cross.ToArray(), constant => new NodeTable(count, constant));
        all = [.. Diffusion, .. Drift, DiscountRate, Reward, .. Diagonal];
    }

    public NodeTable[] Diffusion { get; }

    public NodeTable[] Drift { get; }

    /// <summary>For each pair of correlated axes, the signed rate of its diagonal jumps.</summary>
    public NodeTable[] Diagonal { get; }

    public NodeTable DiscountRate { get; }

    public NodeTable Reward { get; }

    [MethodImpl(Kernel.Inline)]
    public void Write(int node, ReadOnlySpan<double> coefficients)
    {
        for (int k = 0; k < all.Length; k++)
        {
            all[k][node] = coefficients[k];
        }
    }

    [MethodImpl(Kernel.Inline)]
    public void Read(int node, double[] coefficients)
    {
        for (int k = 0; k < all.Length; k++)
        {
            coefficients[k] = all[k][node];
        }
    }
}
