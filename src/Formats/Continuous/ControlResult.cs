using System.Text.Json;
using StochasticGames.Charts;
using StochasticGames.Control;
using StochasticGames.Formats.Json;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>A solved control problem, made ready for output.</summary>
/// <param name="problem">The problem.</param>
/// <param name="solution">Its solution.</param>
/// <param name="path">The trajectory from a point, if one was asked for.</param>
/// <param name="gaps">The gaps between min-max and max-min, if they were asked for.</param>
internal sealed class ControlResult(
    ControlProblem problem,
    ControlSolution solution,
    ControlPath? path = null,
    ControlGaps? gaps = null
)
{
    private readonly ControlRemarks remarks = new(problem, solution);

    public GridResult With(RunSummary run)
    {
        List<string> lines = [.. remarks.OnNodes()];
        if (gaps is not null)
        {
            lines.Add(gaps.Remark());
        }

        if (path is not null)
        {
            lines.AddRange(remarks.On(path));
        }

        return new GridResult(problem.Grid, run, At, Arrays, Figure)
        {
            Scalars = [.. Scalars()],
            Remarks = lines,
            Slices = solution.Slices,
            MoreJson = WriteMore,
        };
    }

    private IEnumerable<(string Name, string Words, double Value)> Scalars()
    {
        if (problem.TimeHorizon is { } horizon)
        {
            yield return ("horizon", "Horizon", horizon.Length);
            yield return ("steps", "Time steps", horizon.Steps);
        }

        yield return ("timeStep", "Time step", solution.TimeStep);
        yield return ("errorBound", "Error of the iteration, without that of the grid", solution.ErrorBound);
    }

    private GridArrays Arrays()
    {
        List<GridField> fields = [new GridField("value", solution.Values), .. solution.Controls];
        if (solution.Stops.Count > 0)
        {
            fields.Add(ControlSolution.StopField(solution.Stops));
        }

        if (gaps is not null)
        {
            fields.Add(gaps.Field);
        }

        return new GridArrays(problem.Grid, fields);
    }

    private Figure Figure(double[]? through)
    {
        double[]? from = path?.Trajectory.Points[0].State.ToArray();
        return new ControlFigure(problem, solution, path?.Trajectory).Draw(through ?? from, remarks.NoValue);
    }

    private Probe At(double[] point)
    {
        double value = solution.ValueAt(point);
        return new Probe(point, value)
        {
            Control = [.. problem.Pairs.Names.Zip(solution.ControlAt(point))],
            State = double.IsFinite(value) ? Stopping(point) : ("note", remarks.NoValue),
            IsaacsGap = gaps?.At(point),
        };
    }

    private (string Name, string Word)? Stopping(double[] point)
    {
        if (solution.Stops.Count == 0)
        {
            return null;
        }

        return ("stop", solution.StopperAt(point) is { } player ? Wording.Keyword(player) : "none");
    }

    private void WriteMore(Utf8JsonWriter json)
    {
        if (remarks.OnClock() is { } warning)
        {
            json.WriteWarnings([warning]);
        }

        if (gaps is not null)
        {
            json.WriteReal("largestIsaacsGap", gaps.Largest);
        }

        if (path is not null)
        {
            WriteTrajectory(json, path);
        }
    }

    private void WriteTrajectory(Utf8JsonWriter json, ControlPath shown)
    {
        Trajectory trajectory = shown.Trajectory;
        json.WriteString("trajectoryEnd", Wording.Keyword(trajectory.End));
        json.WriteReal("trajectoryCost", trajectory.Cost);
        string note = string.Join(' ', remarks.NotesOn(shown));
        if (note.Length > 0)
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
