using StochasticGames.Grids;

namespace StochasticGames.Reference.MeanField;

/// <summary>One of a node's two neighbours on an axis, at the distance H.</summary>
internal readonly record struct Side(int Neighbour, double H);

/// <summary>The grid on the torus 𝕋ᵈ. Each node has 2d sides: a lower and an upper one on each axis.</summary>
internal sealed class Torus
{
    public Torus(Grid grid, CancellationToken cancellation)
    {
        Grid = grid;
        CellVolume = 1;
        foreach (Axis axis in grid.Axes)
        {
            CellVolume *= axis.Step;
        }

        Points = new double[Nodes][];
        Sides = new Side[Nodes][];
        for (int i = 0; i < Nodes; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Points[i] = grid.Point(i);
            Sides[i] = new Side[2 * Dimension];
            for (int axis = 0; axis < Dimension; axis++)
            {
                double h = grid.Axes[axis].Step;
                Sides[i][LowerSide(axis)] = new Side(Shifted(i, axis, by: -1), h);
                Sides[i][UpperSide(axis)] = new Side(Shifted(i, axis, by: 1), h);
            }
        }
    }

    public Grid Grid { get; }

    public int Nodes => Grid.Count;

    public int Dimension => Grid.Dimension;

    /// <summary>∫f is this times the sum of f over the nodes.</summary>
    public double CellVolume { get; }

    /// <summary>The constant density of mass 1.</summary>
    public double UniformDensity => 1 / (CellVolume * Nodes);

    /// <summary>The position xᵢ of each node.</summary>
    public double[][] Points { get; }

    public Side[][] Sides { get; }

    public static int LowerSide(int axis) => 2 * axis;

    public static int UpperSide(int axis) => (2 * axis) + 1;

    /// <summary>The side on which the neighbour sees this node.</summary>
    public static int Opposite(int side) => int.IsEvenInteger(side) ? side + 1 : side - 1;

    /// <summary>The node that is so many cells further along an axis, less than once around the torus.</summary>
    public int Shifted(int node, int axis, int by)
    {
        int count = Grid.Axes[axis].Nodes;
        int from = Grid.Index(node, axis);
        int to = (from + by + count) % count;
        return node + ((to - from) * Grid.Strides[axis]);
    }

    /// <summary>The upwind gradient P at node i: Pⱼ = max(0, (uᵢ − uⱼ)/h) is the descent towards side j.</summary>
    public double[] UpwindGradient(double[] u, int i)
    {
        double[] p = new double[Sides[i].Length];
        for (int j = 0; j < p.Length; j++)
        {
            Side side = Sides[i][j];
            p[j] = Math.Max(0, (u[i] - u[side.Neighbour]) / side.H);
        }

        return p;
    }

    /// <summary>m / ∫m.</summary>
    public double[] WithMassOne(double[] m)
    {
        double factor = 1 / (m.Sum() * CellVolume);
        return Array.ConvertAll(m, density => factor * density);
    }
}
