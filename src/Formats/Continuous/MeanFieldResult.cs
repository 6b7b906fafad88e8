using System.Collections.Immutable;
using StochasticGames.Charts;
using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Formats.Continuous;

/// <summary>A solved mean field game, made ready for output.</summary>
internal sealed class MeanFieldResult(MeanFieldProblem problem, MeanFieldSolution solution)
{
    // The horizon is cut into this many equal parts, and the fields are drawn at their ends.
    private const int PartsForProfiles = 4;
    private const int PartsForMaps = 2;

    private const int TimeDigits = 3;

    private readonly Grid grid = problem.Grid;

    /// <summary>
    /// Null for an ergodic game. Under a horizon, each field has the grid's nodes for one time after another.
    /// </summary>
    private readonly Axis? time = problem.Horizon is { } horizon
        ? new Axis("time", 0, horizon.Length, horizon.Steps + 1)
        : null;
    private readonly GridField[] fields = [new("value", solution.Values), new("density", solution.Density)];

    public GridResult With(RunSummary run) =>
        new(grid, run, At, Arrays, _ => new Figure(Panels()))
        {
            Scalars = Scalars(),
            Remarks = time is null ? [] : ["Points are reported at time 0."],
        };

    /// <summary>Those that this kind of game, and this solve, have.</summary>
    private List<(string Name, string Words, double Value)> Scalars()
    {
        List<(string Name, string Words, double Value)> scalars = [];
        Add("horizon", "Horizon", problem.Horizon?.Length);
        Add("steps", "Time steps", problem.Horizon?.Steps);
        Add("ergodicConstant", "Ergodic constant", solution.ErgodicConstant);
        Add("valueResidual", "Residual of the HJB equation", solution.ValueResidual);
        Add("densityResidual", "Residual of the Fokker–Planck equation", solution.DensityResidual);
        Add("exploitability", "Gain of one agent's best response", solution.Exploitability);
        return scalars;

        void Add(string name, string words, double? value)
        {
            if (value is not null)
            {
                scalars.Add((name, words, value.Value));
            }
        }
    }

    private Probe At(double[] point)
    {
        return new Probe(point, Interpolated(solution.Values))
        {
            Density = Interpolated(solution.Density),
            Control = [.. solution.Velocity.Select(component => (component.Name, Interpolated(component.Values)))],
        };

        double Interpolated(ImmutableArray<double> values) => grid.Interpolate(values.AsSpan(), point);
    }

    private Grid SpaceTime(Axis times) => new([times, .. grid.Axes]);

    private GridArrays Arrays() =>
        new(time is null ? grid : SpaceTime(time), [.. fields, .. solution.Velocity]) { MainFields = fields.Length };

    private List<Chart> Panels()
    {
        if (time is null)
        {
            return [.. fields.Select(field => Snapshot(field.Name, field, step: 0))];
        }

        if (grid.Dimension == 1)
        {
            return [.. fields.Select(field => History(field, time)), .. fields.Select(field => Profiles(field, time))];
        }

        List<Chart> panels = [];
        foreach (GridField field in fields)
        {
            foreach (int step in Steps(time, PartsForMaps))
            {
                panels.Add(Snapshot($"{field.Name}, {Moment(time, step)}", field, step));
            }
        }

        return panels;
    }

    /// <summary>A field at one time: a curve in one dimension, and otherwise a map.</summary>
    private Chart Snapshot(string title, GridField field, int step)
    {
        int first = step * grid.Count;
        return FieldChart.Of(title, grid, node => field.Values[first + node], through: null, WithContours);

        static FieldChart WithContours(FieldChart chart) => chart with { Contours = true };
    }

    /// <summary>A field of one dimension, as a map over time and space.</summary>
    private Chart History(GridField field, Axis times) =>
        FieldChart.Of(field.Name, SpaceTime(times), entry => field.Values[entry]);

    /// <summary>A field of one dimension, as a curve for each of a few times.</summary>
    private LineChart Profiles(GridField field, Axis times)
    {
        List<Curve> curves = [];
        foreach (int step in Steps(times, PartsForProfiles))
        {
            var snapshot = (LineChart)Snapshot(field.Name, field, step);
            curves.Add(snapshot.Curves[0] with { Name = Moment(times, step) });
        }

        return new LineChart(field.Name, XLabel: grid.Axes[0].Name, YLabel: "", curves);
    }

    /// <summary>The time steps that cut the horizon into equal parts, with both ends.</summary>
    private static IEnumerable<int> Steps(Axis times, int parts) =>
        Enumerable.Range(0, parts + 1).Select(k => (int)((long)times.Cells * k / parts)).Distinct();

    private static string Moment(Axis times, int step) => $"t = {Wording.Nearest(times[step], TimeDigits)}";
}
