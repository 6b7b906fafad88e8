using System.Collections.Immutable;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>What <c>--isaacs</c> reports of a control problem.</summary>
internal sealed class ControlGaps
{
    private const int Digits = 3;

    private readonly IsaacsGap gap;
    private readonly ImmutableArray<double> atNodes;
    private readonly bool isWhole;
    private readonly Grid grid;

    public ControlGaps(ControlProblem problem, ControlSolution solution, CancellationToken cancellation)
    {
        grid = problem.Grid;
        gap = new IsaacsGap(problem, solution);
        atNodes = gap.AtNodes(cancellation);
        isWhole = !cancellation.IsCancellationRequested;
    }

    public GridField Field => new("Isaacs gap", atNodes);

    /// <summary>NaN unless every node was compared.</summary>
    public double Largest => isWhole ? atNodes.Where(double.IsFinite).Append(0).Max() : double.NaN;

    /// <summary>Null where there is nothing to choose.</summary>
    public double? At(double[] point)
    {
        double here = gap.At(point);
        return double.IsNaN(here) ? null : here;
    }

    public string Remark()
    {
        if (!isWhole)
        {
            return "The comparison of min-max with max-min was cut short.";
        }

        int pure = atNodes.Count(value => value == 0);
        string count = $"Pure strategies suffice at {pure} of the {atNodes.Count(double.IsFinite)} nodes with a choice";
        if (Largest == 0)
        {
            return $"{count}; the largest gap is 0.";
        }

        string place = grid.Describe(grid.Point(atNodes.IndexOf(Largest)));
        return $"{count}; the largest gap is {Wording.Nearest(Largest, Digits)} per unit of time, at {place}.";
    }
}
