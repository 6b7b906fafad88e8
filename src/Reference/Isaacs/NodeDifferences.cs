using StochasticGames.Grids;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// The finite differences (13) to (15) of Akian and Detournay at one inner node, for each axis i. Beyond an end without
/// a value, <see cref="Grid.Neighbour"/> wraps round or takes the mirror image. Along a discrete axis all are 0.
/// </summary>
internal sealed class NodeDifferences
{
    public NodeDifferences(Grid grid, Predicate<int> isCentral, int node, double[] v)
    {
        Value = v[node];
        Forward = new double[grid.Dimension];
        Backward = new double[grid.Dimension];
        Second = new double[grid.Dimension];
        foreach (int i in grid.ContinuousAxes)
        {
            double h = grid.Axes[i].Step;
            double above = v[grid.Neighbour(node, i, 1)]; // v(x + heᵢ)
            double below = v[grid.Neighbour(node, i, -1)]; // v(x − heᵢ)

            Forward[i] = (above - Value) / h; // (14), for bᵢ ≥ 0
            Backward[i] = (Value - below) / h; // (14), for bᵢ < 0
            Second[i] = (Forward[i] - Backward[i]) / h; // (15)
            if (isCentral(i))
            {
                double central = (Forward[i] + Backward[i]) / 2; // (13)
                Forward[i] = central;
                Backward[i] = central;
            }
        }
    }

    /// <summary>v(x).</summary>
    public double Value { get; }

    /// <summary>What stands for ∂v/∂xᵢ where the drift is not negative.</summary>
    public double[] Forward { get; }

    /// <summary>What stands for ∂v/∂xᵢ where the drift is negative.</summary>
    public double[] Backward { get; }

    /// <summary>What stands for ∂²v/∂xᵢ².</summary>
    public double[] Second { get; }
}
