using System.CommandLine;
using StochasticGames.Formats;
using StochasticGames.Formats.Continuous;
using StochasticGames.Formats.Plots;
using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Cli.Solve;

/// <summary><c>solve</c> for a continuous problem: file → problem → solution → table, files and plot.</summary>
internal static class SolveGrid
{
    /// <summary>A little over 512 × 512 nodes.</summary>
    private const int MostEntriesStudiedUnasked = 300_000;

    public static int Run(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(SolveFlags.File);
        var watch = new SolveWatch(parsed, terminal);
        OutputFile? output = SolveFlags.FileToWrite(parsed, SolveFlags.Out, [.. GridResult.Extensions]);
        OutputFile? plot = SolveFlags.FileToWrite(parsed, SolveFlags.Plot, ".svg");
        int? nodes = parsed.Count(GridFlags.Nodes, least: 3);

        (GridProblem problem, Func<Grid, GridProblem> problemOn, string[] arrayPaths) = Progress.While(
            terminal,
            "reading the problem",
            () => ProblemFile.ReadWithArrayPaths(path, nodes)
        );
        Array.ForEach(arrayPaths, arrayPath => output?.Spare(arrayPath));
        problem = parsed.KeepingTimes(problem);
        string[] asked = parsed.GetValue(Flags.At) ?? [];
        double[][] points = Array.ConvertAll(asked, text => GridFlags.Point(Flags.At, text, problem.Grid));
        GridResult.RequireFormatFits(output, problem.Grid);

        Func<Grid, GridProblem>? studyOn = WantsStudy(problem, parsed, hasPoints: points.Length > 0) ? problemOn : null;
        GridResult result = InFile(path, () => new FamilySolver(parsed, watch).Solve(problem, studyOn));
        result = result with { Reading = GridReading.Of(problem) };

        Probe[] probes = [.. points.Select(result.StudiedProbeAt)];
        if (parsed.GetValue(Flags.Json))
        {
            result.WriteJson(terminal.Output, probes, withArrays: false);
        }
        else
        {
            using StreamWriter text = terminal.Text();
            new GridTable(problem, result, parsed.GetValue(GridFlags.NoGridError)).Write(probes, text);
        }

        using var writing = new Progress(terminal, () => "writing");
        if (output is not null)
        {
            result.Write(output, probes);
        }

        plot?.Write(stream => Svg.Write(result.Figure(points.FirstOrDefault()), stream));
        return result.Run.Reason is null ? Tool.Success : Tool.Failure;
    }

    /// <summary>
    /// With <c>--at</c> always. Without it, only if there is a number to round, and the grid is small.
    /// </summary>
    private static bool WantsStudy(GridProblem problem, ParseResult parsed, bool hasPoints)
    {
        if (parsed.GetValue(GridFlags.NoGridError))
        {
            return false;
        }

        bool hasNumber = !parsed.GetValue(Flags.Json) || problem is MeanFieldProblem { Horizon: null };
        int entriesPerNode = problem is MeanFieldProblem game ? game.Slices : 1;
        return hasPoints || (hasNumber && (long)problem.Grid.Count * entriesPerNode <= MostEntriesStudiedUnasked);
    }

    /// <summary>A formula that fails at a node is found by the solver, which does not know the file.</summary>
    private static GridResult InFile(string path, Func<GridResult> solve)
    {
        try
        {
            return solve();
        }
        catch (InvalidInputException e) when (e.Cause.StartsWith('\''))
        {
            throw new InvalidInputException(e.Cause, Wording.Printable(path));
        }
    }
}
