using StochasticGames.Charts;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>The plot of a solved control problem: its value, its controls, and a trajectory if there is one.</summary>
internal sealed class ControlFigure(ControlProblem problem, ControlSolution solution, Trajectory? path)
{
    /// <summary>With the value and the trajectory, these fill two rows of three panels.</summary>
    private const int MostControls = 4;

    /// <summary>The kept slices of a finite horizon fill one more row.</summary>
    private const int MostSlices = 3;

    /// <summary>A longer trajectory is thinned out for its plot against time.</summary>
    private const int MostPoints = 1000;

    /// <summary>A point that is not finite leaves a gap in its curve.</summary>
    private static readonly (double X, double Y) Gap = (double.NaN, double.NaN);

    private readonly Grid grid = problem.Grid;

    /// <param name="through">With more than two axes, a point of the slice that is shown; null for the middle.</param>
    /// <param name="noValue">The word for a node without a finite value.</param>
    public Figure Draw(double[]? through, string noValue)
    {
        List<Chart> panels = [FieldChart.Of(Title(noValue), grid, node => solution.Values[node], through, Decorated)];
        foreach (GridField control in solution.Controls.Take(MostControls))
        {
            panels.Add(FieldChart.Of(control.Name, grid, node => control.Values[node], through));
        }

        if (solution.Stops.Count > 0)
        {
            panels.Add(StoppingPanel.Of(grid, solution.Stops, through));
        }

        foreach (TimeSlice slice in solution.Slices.Take(MostSlices))
        {
            string title = GridResult.NameAt("value", slice.Time);
            panels.Add(FieldChart.Of(title, grid, node => slice.Values[node], through));
        }

        if (path is { Points.Count: > 1 })
        {
            panels.Add(AgainstTime(path));
        }

        return new Figure(panels);
    }

    private string Title(string noValue)
    {
        string title = problem switch
        {
            MinimumTimeProblem => "time to the target",
            FiniteHorizonProblem => "value at time 0",
            _ => "value",
        };
        bool hasGrey = grid.Dimension > 1 && !solution.Values.All(double.IsFinite);
        return hasGrey ? $"{title} (grey: {noValue})" : title;
    }

    private FieldChart Decorated(FieldChart chart) =>
        chart with
        {
            Contours = true,
            Curves = path is null ? [] : [Projected(path)],
        };

    /// <summary>The first two coordinates, with a gap where a periodic one wraps around.</summary>
    private Curve Projected(Trajectory trajectory)
    {
        List<(double X, double Y)> points = [];
        TrajectoryPoint? previous = null;
        foreach (TrajectoryPoint point in trajectory.Points)
        {
            if (previous is not null && (Wraps(previous, point, axis: 0) || Wraps(previous, point, axis: 1)))
            {
                points.Add(Gap);
            }

            points.Add((point.State[0], point.State[1]));
            previous = point;
        }

        return new Curve("trajectory", points);
    }

    /// <summary>A step across more than half of an axis is taken to have gone round the other way.</summary>
    private bool Wraps(TrajectoryPoint before, TrajectoryPoint after, int axis)
    {
        double length = grid.Axes[axis].To - grid.Axes[axis].From;
        return Math.Abs(after.State[axis] - before.State[axis]) > length / 2;
    }

    private LineChart AgainstTime(Trajectory trajectory)
    {
        int stride = (trajectory.Points.Count / MostPoints) + 1;
        List<Curve> curves = [];
        for (int k = 0; k < grid.Dimension; k++)
        {
            List<(double X, double Y)> points = [];
            for (int n = 0; n < trajectory.Points.Count; n += stride)
            {
                TrajectoryPoint point = trajectory.Points[n];
                points.Add((point.Time, point.State[k]));
            }

            curves.Add(new Curve(grid.Axes[k].Name, points));
        }

        return new LineChart("trajectory", XLabel: "time", YLabel: "", curves);
    }
}
