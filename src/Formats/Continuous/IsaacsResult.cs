using System.Collections.Immutable;
using System.Text.Json;
using StochasticGames.Charts;
using StochasticGames.Formats.Json;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Formats.Continuous;

/// <summary>A solved Isaacs equation, made ready for output.</summary>
internal sealed class IsaacsResult(IsaacsProblem problem, IsaacsSolution solution)
{
    /// <summary>With the value and the stopping region, these fill three rows of three panels.</summary>
    private const int MostControlsDrawn = 7;

    /// <summary>More kept times would crowd the curves, or the panels.</summary>
    private const int MostSlicesDrawn = 5;

    private const int TimeDigits = 6;

    private readonly Grid grid = problem.Grid;

    private List<string> Warnings => field ??= [.. FindWarnings()];

    private bool CanStop => problem.CanStop;

    public GridResult With(RunSummary run) =>
        new(grid, run, At, Arrays, Figure)
        {
            Scalars = [("errorEstimate", "Error of the iteration, without that of the grid", solution.Error)],
            Slices = solution.Slices,
            Remarks = [.. Warnings.Select(warning => $"Warning: {warning}.")],
            MoreJson = WriteMore,
        };

    private IEnumerable<string> FindWarnings()
    {
        if (TimeLikeAxis.Of(problem) is { } axis)
        {
            yield return $"the axis {Wording.Quote(axis.Name)} looks like time, since it has no diffusion, "
                + "and a constant drift that no control changes. "
                + "If it is, leave it out, and give 'horizon', 'steps' and 'terminal'";
        }

        if (solution.Time > 0)
        {
            string time = Wording.Nearest(solution.Time, TimeDigits);
            yield return $"the solve ended before time 0, and these are the values at t = {time}";
        }
    }

    private void WriteMore(Utf8JsonWriter json)
    {
        if (problem.Horizon is { } horizon)
        {
            json.WriteReal("horizon", horizon.Length);
            json.WriteNumber("steps", horizon.Steps);
            json.WriteReal("time", solution.Time);
        }

        json.WriteWarnings(Warnings);
    }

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

        string stopper = choice.Stop switch
        {
            > 0 => "max",
            < 0 => "min",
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
            fields.Add(IsaacsSolution.StopField(solution.Stops));
        }

        return new GridArrays(grid, fields);
    }

    private Figure Figure(double[]? through)
    {
        List<Chart> panels = ValuePanels(through);
        if (CanStop)
        {
            panels.Add(StoppingPanel.Of(grid, solution.Stops, through));
        }

        foreach (GridField control in solution.Controls.Take(MostControlsDrawn))
        {
            panels.Add(ControlPanel(control, through));
        }

        return new Figure(panels);
    }

    /// <summary>The kept times are further curves of one panel, or else have a panel each.</summary>
    private List<Chart> ValuePanels(double[]? through)
    {
        if (problem.Horizon is null)
        {
            return [ValuePanel("value", solution.Values, through)];
        }

        TimeSlice[] drawn =
        [
            new(solution.Time, solution.Values),
            .. solution.Slices.Where(slice => slice.Time > solution.Time).Take(MostSlicesDrawn),
        ];
        List<Chart> panels = [.. drawn.Select(slice => ValuePanel($"value at {Moment(slice)}", slice.Values, through))];
        if (grid.Dimension > 1 || drawn.Length == 1)
        {
            return panels;
        }

        Curve[] curves =
        [
            .. panels.Zip(drawn, (panel, slice) => ((LineChart)panel).Curves[0] with { Name = Moment(slice) }),
        ];
        return [new LineChart("value", grid.Axes[0].Name, YLabel: "", curves)];

        static string Moment(TimeSlice slice) => $"t = {Wording.Nearest(slice.Time, TimeDigits)}";
    }

    private Chart ValuePanel(string title, ImmutableArray<double> values, double[]? through) =>
        FieldChart.Of(title, grid, node => values[node], through, chart => chart with { Contours = true });

    /// <summary>Where a player stops, a control has no effect and is not drawn.</summary>
    private Chart ControlPanel(GridField control, double[]? through)
    {
        return FieldChart.Of(control.Name, grid, Shown, through);

        double Shown(int node) => solution.Stops[node] == 0 ? control.Values[node] : double.NaN;
    }
}
