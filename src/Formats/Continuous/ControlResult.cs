using System.Text.Json;
using StochasticGames.Charts;
using StochasticGames.Control;
using StochasticGames.Formats.Json;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// A solved control problem, made ready for output, with the trajectory from a point if one was asked for.
/// </summary>
internal sealed class ControlResult(
    ControlProblem problem,
    ControlSolution solution,
    double[]? from,
    CancellationToken cancellation
)
{
    private readonly Trajectory? path = from is null ? null : solution.Follow(from, cancellation);
    private readonly ControlRemarks remarks = new(problem, solution);

    public GridResult With(RunSummary run)
    {
        List<string> lines = [.. remarks.OnNodes()];
        if (path is not null)
        {
            lines.AddRange(remarks.On(path));
        }

        return new GridResult(problem.Grid, run, At, Arrays, Figure)
        {
            Scalars =
            [
                ("timeStep", "Time step", solution.TimeStep),
                ("errorBound", "Error of the iteration, without that of the grid", solution.ErrorBound),
            ],
            Remarks = lines,
            MoreJson = path is null ? null : json => WriteTrajectory(json, path),
        };
    }

    private GridArrays Arrays() => new(problem.Grid, [new GridField("value", solution.Values), .. solution.Controls]);

    private Figure Figure(double[]? through) =>
        new ControlFigure(problem, solution, path).Draw(through ?? from, remarks.NoValue);

    private Probe At(double[] point)
    {
        double value = solution.ValueAt(point);
        return new Probe(point, value)
        {
            Control = [.. problem.Pairs.Names.Zip(solution.ControlAt(point))],
            State = double.IsFinite(value) ? null : ("note", remarks.NoValue),
        };
    }

    private void WriteTrajectory(Utf8JsonWriter json, Trajectory trajectory)
    {
        json.WriteString("trajectoryEnd", Wording.Keyword(trajectory.End));
        json.WriteReal("trajectoryCost", trajectory.Cost);
        if (remarks.OnCost(trajectory) is { } note)
        {
            json.WriteString("trajectoryNote", note);
        }

        json.WriteObjects("trajectory", trajectory.Points, point =>
        {
            json.WriteReal("time", point.Time);
            json.WriteReals("point", point.State);
            json.WriteMap("control", problem.Pairs.Names.Zip(point.Control));
        });
    }
}
