using StochasticGames.Charts;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Formats.Continuous;

/// <summary>A solved Isaacs equation, made ready for output.</summary>
internal sealed class IsaacsResult(IsaacsProblem problem, IsaacsSolution solution)
{
    /// <summary>With the value and the stopping region, these fill three rows of three panels.</summary>
    private const int MostControlsDrawn = 7;

    private static readonly string[] RegionNames = ["play goes on", "MAX stops", "MIN stops"];

    private readonly Grid grid = problem.Grid;

    /// <summary>The categories of the stopping region's panel, in the order of <see cref="RegionNames"/>.</summary>
    private enum Region
    {
        PlayGoesOn,
        MaxStops,
        MinStops,
    }

    private bool CanStop => problem.MaxStop is not null || problem.MinStop is not null;

    public GridResult With(RunSummary run) =>
        new(grid, run, At, Arrays, Figure)
        {
            Scalars = [("errorEstimate", "Error of the iteration, without that of the grid", solution.Error)],
        };

    /// <summary>See <see cref="IsaacsSolution.Stops"/>.</summary>
    private static Region RegionOf(sbyte stop) =>
        stop switch
        {
            > 0 => Region.MaxStops,
            < 0 => Region.MinStops,
            _ => Region.PlayGoesOn,
        };

    private Probe At(double[] point)
    {
        NodeChoice choice = solution.ChoiceNear(grid, point);
        List<(string Name, double Value)> controls = [];
        foreach ((string? name, double value) in IsaacsSolution.ControlNames(problem).Zip(choice.Controls))
        {
            // A drift that the problem does not have has no name.
            if (name is not null)
            {
                controls.Add((name, value));
            }
        }

        string stopper = RegionOf(choice.Stop) switch
        {
            Region.MaxStops => "max",
            Region.MinStops => "min",
            _ => "none",
        };
        return new Probe(point, grid.Interpolate(solution.Values.AsSpan(), point))
        {
            Control = controls,
            State = CanStop ? ("stop", stopper) : null,
        };
    }

    private GridArrays Arrays()
    {
        List<GridField> fields = [new GridField("value", solution.Values), .. solution.Controls];
        if (CanStop)
        {
            fields.Add(new GridField("stop", [.. solution.Stops.Select(stop => (double)stop)]));
        }

        return new GridArrays(grid, fields);
    }

    private Figure Figure(double[]? through)
    {
        List<Chart> panels = [ValuePanel(through)];
        if (CanStop)
        {
            panels.Add(StoppingPanel(through));
        }

        foreach (GridField control in solution.Controls.Take(MostControlsDrawn))
        {
            panels.Add(ControlPanel(control, through));
        }

        return new Figure(panels);
    }

    private Chart ValuePanel(double[]? through) =>
        FieldChart.Of("value", grid, node => solution.Values[node], through, chart => chart with { Contours = true });

    private Chart StoppingPanel(double[]? through)
    {
        if (grid.Dimension == 1)
        {
            return FieldChart.Of("who stops: 1 is MAX, and −1 is MIN", grid, node => solution.Stops[node]);
        }

        return FieldChart.Of("stopping region", grid, Category, through, chart =>
            chart with
            {
                Categories = RegionNames,
            }
        );

        double Category(int node) => (int)RegionOf(solution.Stops[node]);
    }

    /// <summary>Where a player stops, a control has no effect and is not drawn.</summary>
    private Chart ControlPanel(GridField control, double[]? through)
    {
        return FieldChart.Of(control.Name, grid, Shown, through);

        double Shown(int node) =>
            RegionOf(solution.Stops[node]) == Region.PlayGoesOn ? control.Values[node] : double.NaN;
    }
}
