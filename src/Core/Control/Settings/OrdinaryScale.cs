using StochasticGames.Grids;
using StochasticGames.Linear;

namespace StochasticGames.Control;

/// <summary>
/// The sizes of value that a problem's ordinary costs can explain, from a sample of them. Beside a penalty such as
/// 10¹², the tolerance times the largest |value| would allow ordinary values any error, so an engine needs to know
/// their size.
/// </summary>
internal sealed class OrdinaryScale
{
    public OrdinaryScale(InfiniteHorizonProblem problem, double timeStep, CancellationToken cancellation)
    {
        Grid grid = problem.Grid;
        List<double> costs = [];
        List<double> boundaryValues = [];
        foreach ((int sample, int node) in MixedScales.Sample(grid.Count).Index())
        {
            cancellation.ThrowIfCancellationRequested();

            // The greater of two neighbours counts, since a cost that passes through 0 leaves only rounding there.
            double[] x = grid.Point(node);
            double[] beside = grid.Point(DiagonalNeighbour(grid, node));
            int control = sample % problem.Pairs.Count;
            costs.Add(Math.Max(CostSize(problem, x, control), CostSize(problem, beside, control)));
            if (problem.Boundary is not null)
            {
                boundaryValues.Add(BoundarySize(problem, sample, x, beside));
            }
        }

        double cost = SmallBelowAnyGap(costs);
        double boundaryValue = SmallBelowAnyGap(boundaryValues);
        Least = Math.Min(cost * timeStep, boundaryValue);
        Greatest = Math.Min(cost / problem.DiscountRate, boundaryValue);
    }

    /// <summary>What a small cost adds up to in one step, or a small boundary value if that is less.</summary>
    public double Least { get; }

    /// <summary>What a small cost adds up to for ever, or a small boundary value if that is less.</summary>
    public double Greatest { get; }

    /// <summary>
    /// A penalty may cover nearly all of the box, so what lies above a wide gap in the sizes is left out.
    /// </summary>
    private static double SmallBelowAnyGap(List<double> samples)
    {
        double[] sizes = [.. samples.Where(size => size > 0).Order()];
        int count = Math.Min(1, sizes.Length);
        while (count < sizes.Length && sizes[count] <= MixedScales.Ratio * sizes[count - 1])
        {
            count++;
        }

        return MixedScales.Small(sizes.Take(count));
    }

    private static int DiagonalNeighbour(Grid grid, int node)
    {
        for (int k = 0; k < grid.Dimension; k++)
        {
            int next = grid.Shifted(node, k, 1);
            node = next == Lattice.None ? grid.Shifted(node, k, -1) : next;
        }

        return node;
    }

    private static double CostSize(InfiniteHorizonProblem problem, double[] x, int control) =>
        SizeOrZero(() => problem.CostAt(x, control));

    /// <summary>
    /// Moves two points onto a face of the box, and takes the greater size there. The faces take turns.
    /// </summary>
    private static double BoundarySize(InfiniteHorizonProblem problem, int sample, double[] x, double[] beside)
    {
        int k = sample / 2 % problem.Grid.Dimension;
        Axis axis = problem.Grid.Axes[k];
        if (axis.Periodic)
        {
            return 0;
        }

        x[k] = sample % 2 == 0 ? axis.From : axis.To;
        beside[k] = x[k];
        return Math.Max(SizeOrZero(() => problem.BoundaryAt(x)), SizeOrZero(() => problem.BoundaryAt(beside)));
    }

    /// <summary>The scheme may never read this sample. If it does, it reports the fault itself.</summary>
    private static double SizeOrZero(Func<double> sample)
    {
        try
        {
            return Math.Abs(sample());
        }
        catch (InvalidInputException)
        {
            return 0;
        }
    }
}
