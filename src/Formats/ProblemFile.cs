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

    /// <summary>Reads a file and compiles its formulas. The type of the result follows from the file's <c>kind</c>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="nodes">The nodes per axis, in place of the file's.</param>
    /// <exception cref="InvalidInputException">The file cannot be read or is not a problem; the message names the place and the cause.</exception>
    public static GridProblem Read(string path, int? nodes = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return InputFile.Read<GridProblem>(path, file =>
        {
            var root = TomlValue.Parse(file);
            return root.Required("kind").Keyword<Kind>() switch
            {
                Kind.Control => ControlFile.ReadInfiniteHorizon(root, nodes),
                Kind.MinimumTime => ControlFile.ReadMinimumTime(root, nodes),
                Kind.MeanField => MeanFieldFile.Read(root, nodes),
                _ => IsaacsFile.Read(root, nodes),
            };
        });
    }
}
