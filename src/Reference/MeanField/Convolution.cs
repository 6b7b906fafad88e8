using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Reference.MeanField;

/// <summary>The nonlocal term of Remark 3.3: (K ∗ m)(x) = ∫ K(x − y) m(y) dy, as a sum over the nodes.</summary>
internal sealed class Convolution
{
    private readonly Torus torus;
    private readonly CancellationToken cancellation;

    /// <summary>K(xᵢ − x₀) times the volume of a cell.</summary>
    private readonly double[] weights;

    public Convolution(MeanFieldProblem problem, Torus torus, CancellationToken cancellation)
    {
        this.torus = torus;
        this.cancellation = cancellation;
        weights = new double[torus.Nodes];
        for (int i = 0; i < torus.Nodes; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            weights[i] = torus.CellVolume * problem.CheckedKernel(OffsetFromFirstNode(i));
        }
    }

    /// <summary>∫K.</summary>
    public double Integral => weights.Sum();

    /// <summary>K(xᵢ − xⱼ) times the volume of a cell.</summary>
    public double Weight(int i, int j)
    {
        cancellation.ThrowIfCancellationRequested();
        int difference = i;
        for (int axis = 0; axis < torus.Dimension; axis++)
        {
            difference = torus.Shifted(difference, axis, by: -torus.Grid.Index(j, axis));
        }

        return weights[difference];
    }

    public double[] Apply(double[] m)
    {
        double[] km = new double[torus.Nodes];
        for (int i = 0; i < torus.Nodes; i++)
        {
            for (int j = 0; j < torus.Nodes; j++)
            {
                km[i] += Weight(i, j) * m[j];
            }
        }

        return km;
    }

    /// <summary>xᵢ − x₀, the shorter way around the torus.</summary>
    private double[] OffsetFromFirstNode(int i)
    {
        double[] offset = new double[torus.Dimension];
        for (int k = 0; k < torus.Dimension; k++)
        {
            Axis axis = torus.Grid.Axes[k];
            int cells = torus.Grid.Index(i, k);
            if (2 * cells > axis.Nodes)
            {
                cells -= axis.Nodes;
            }

            offset[k] = axis.Step * cells;
        }

        return offset;
    }
}
