using StochasticGames.Formats.Continuous;
using StochasticGames.Formats.Text;
using StochasticGames.Formats.Toml;
using StochasticGames.Grids;

namespace StochasticGames.Formats;

/// <summary>Reads continuous problems from the TOML files that docs/formats.md describes.</summary>
public static class ProblemFile
{
    private enum Kind
    {
        Isaacs,
        Control,
        MinimumTime,
        MeanField,
    }

    /// <summary>Reads a file and compiles its formulas.</summary>
    /// <param name="path">A TOML file with a <c>kind</c>.</param>
    /// <param name="nodes">The nodes per axis, in place of the file's; null to keep those.</param>
    /// <returns>
    /// An <see cref="Isaacs.IsaacsProblem"/>, a <see cref="Control.InfiniteHorizonProblem"/>, a
    /// <see cref="Control.FiniteHorizonProblem"/>, a <see cref="Control.MinimumTimeProblem"/> or a
    /// <see cref="MeanField.MeanFieldProblem"/>, as the <c>kind</c> says.
    /// </returns>
    /// <exception cref="ArgumentNullException"><paramref name="path"/> is null.</exception>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read or is not a problem; the message names the place and the cause.
    /// </exception>
    public static GridProblem Read(string path, int? nodes = null) => ReadForAnyGrid(path, nodes).Problem;

    /// <summary>Reads a file as <see cref="Read"/> does, so that its problem can be solved on several grids.</summary>
    /// <param name="path">A TOML file with a <c>kind</c>. It is read once.</param>
    /// <param name="nodes">The nodes per axis, in place of the file's; null to keep those.</param>
    /// <returns>
    /// The problem, and a function for <see cref="GridStudy.Of"/> that builds it on the same box with another grid's
    /// numbers of nodes, and the <c>dx</c> that they give.
    /// </returns>
    /// <exception cref="ArgumentNullException"><paramref name="path"/> is null.</exception>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read or is not a problem; the message names the place and the cause.
    /// </exception>
    public static (GridProblem Problem, Func<Grid, GridProblem> ProblemOn) ReadForAnyGrid(
        string path,
        int? nodes = null
    )
    {
        ArgumentNullException.ThrowIfNull(path);
        (GridProblem problem, Func<Grid, GridProblem> problemOn, _) = ReadWithArrayPaths(path, nodes);
        return (problem, problemOn);
    }

    /// <summary>Reads an array as an entry of <c>[data]</c> does.</summary>
    /// <param name="path">A .npy or .csv file, with an index for each axis.</param>
    /// <param name="box">Any grid of the box that the array spans.</param>
    /// <returns>The function of the state that the array gives.</returns>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read, its shape does not fit, or an entry is not finite.
    /// </exception>
    public static GridArray ReadArray(string path, Grid box)
    {
        ArgumentNullException.ThrowIfNull(path);
        return ArrayFile.Read(path).On(box, key: Wording.Printable(path));
    }

    /// <summary>Also names the files of [data], which no output may replace.</summary>
    internal static (GridProblem Problem, Func<Grid, GridProblem> ProblemOn, string[] ArrayPaths) ReadWithArrayPaths(
        string path,
        int? nodes
    ) => InputFile.Read(path, file =>
        {
            TomlValue root = TomlReader.Read(file);
            DataTable.Load(root, path);
            GridProblem problem = Build(root, _ => nodes);
            Func<Grid, GridProblem> problemOn = grid => Build(root, axis => grid.Axes[axis].Nodes);
            string[] arrayPaths = [.. DataTable.Entries(root).Select(entry => entry.Array!.Path)];
            return (problem, problemOn, arrayPaths);
        });

    private static GridProblem Build(TomlValue root, NodeOverride nodes) =>
        root.Required("kind").Keyword<Kind>() switch
        {
            Kind.Control => ControlFile.ReadCost(root, nodes),
            Kind.MinimumTime => ControlFile.ReadMinimumTime(root, nodes),
            Kind.MeanField => MeanFieldFile.Read(root, nodes),
            _ => IsaacsFile.Read(root, nodes),
        };
}
