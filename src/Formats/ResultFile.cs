using StochasticGames.Control;
using StochasticGames.Finite;
using StochasticGames.Formats.Continuous;
using StochasticGames.Formats.Finite;
using StochasticGames.Formats.Plots;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.MeanField;

namespace StochasticGames.Formats;

/// <summary>
/// Writes a solution as <c>solve --out</c> and <c>--plot</c> do: whole or not at all, by the file's extension.
/// </summary>
public static class ResultFile
{
    /// <summary>Writes the solution of a finite game.</summary>
    /// <param name="path">Ends in .json, .csv, .npy for the values alone, or .svg for a plot of them.</param>
    /// <param name="game">The game.</param>
    /// <param name="solution">Its solution.</param>
    /// <param name="options">What to say of the solve; null for nothing.</param>
    /// <exception cref="ArgumentNullException">The path, the game or the solution is null.</exception>
    /// <exception cref="InvalidInputException">
    /// The file cannot be written, or the solution is another game's.
    /// </exception>
    public static void Write(string path, MarkovGame game, GameSolution solution, ResultOptions? options = null) =>
        Write(path, Result(game, solution, options));

    /// <summary>Writes the solution of a finite game, with its fractions in JSON and CSV.</summary>
    /// <inheritdoc cref="Write(string, MarkovGame, GameSolution, ResultOptions?)"/>
    public static void WriteExact(string path, MarkovGame game, ExactSolution solution, ResultOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(solution);
        Write(
            path,
            Result(game, solution.Rounded, options) with
            {
                Exact = solution.Rounded.Converged ? solution : null,
            }
        );
    }

    /// <summary>Writes the solution of a continuous problem.</summary>
    /// <param name="path">Ends in .json, .csv, .npy, .vti, or .svg for a plot.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="solution">Its solution.</param>
    /// <param name="options">What to say of the solve, and the points to report; null for neither.</param>
    /// <exception cref="ArgumentNullException">The path, the problem or the solution is null.</exception>
    /// <exception cref="InvalidInputException">
    /// The file cannot be written, the solution is another problem's, or a point lies outside the grid.
    /// </exception>
    public static void WriteGrid(string path, GridProblem problem, Solution solution, ResultOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(solution);
        options ??= new ResultOptions();
        var file = new OutputFile(path, input: null, [.. GridResult.Extensions, ".svg"]);
        GridResult.RequireFormatFits(file, problem.Grid);
        double[][] points = [.. options.At.Select(point => point.ToArray())];
        Array.ForEach(points, point => problem.Grid.Check(point));

        GridResult result = Result(problem, solution, options.Summary(solution));
        if (file.Extension == ".svg")
        {
            file.Write(stream => Svg.Write(result.Figure(points.FirstOrDefault()), stream));
        }
        else
        {
            result.Write(file, [.. points.Select(result.ProbeAt)]);
        }
    }

    private static GameResult Result(MarkovGame game, GameSolution solution, ResultOptions? options)
    {
        ArgumentNullException.ThrowIfNull(game);
        ArgumentNullException.ThrowIfNull(solution);
        solution.Max.CheckFits(game, Player.Max);
        return new GameResult(game, solution, (options ?? new ResultOptions()).Summary(solution));
    }

    private static void Write(string path, GameResult result)
    {
        ArgumentNullException.ThrowIfNull(path);
        var file = new OutputFile(path, input: null, [.. GameResult.Extensions, ".svg"]);
        if (file.Extension == ".svg")
        {
            file.Write(stream => Svg.Write(result.ValueFigure(), stream));
        }
        else
        {
            result.Write(file);
        }
    }

    private static GridResult Result(GridProblem problem, Solution solution, RunSummary run)
    {
        long entries = (long)problem.Grid.Count * (problem is MeanFieldProblem crowd ? crowd.Slices : 1);
        return (problem, solution, solution.Values.Length == entries) switch
        {
            (IsaacsProblem equation, IsaacsSolution solved, true) => new IsaacsResult(equation, solved).With(run),
            (MeanFieldProblem game, MeanFieldSolution solved, true) => new MeanFieldResult(game, solved).With(run),
            (ControlProblem control, ControlSolution solved, true) => new ControlResult(control, solved).With(run),
            _ => throw new InvalidInputException("the solution is not one of this problem"),
        };
    }
}
