using StochasticGames.Formats.Toml;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// The table that gives formulas a name for each array. The files are found from the problem's directory.
/// <code>
/// [data]
/// speed = "speed.npy"
/// </code>
/// </summary>
internal static class DataTable
{
    public const string Key = "data";

    public static IReadOnlyList<TomlValue> Entries(TomlValue root) => root.Optional(Key)?.Entries() ?? [];

    /// <summary>Reads each file and leaves it with its entry, so that any number of grids can use it.</summary>
    /// <param name="root">The problem.</param>
    /// <param name="path">Where the problem was read from.</param>
    public static void Load(TomlValue root, string path)
    {
        foreach (TomlValue entry in Entries(root))
        {
            entry.Array = Read(entry, Path.GetDirectoryName(path) ?? "");
        }
    }

    private static ArrayFile Read(TomlValue entry, string directory)
    {
        string key = Wording.Quote(entry.Key);
        if (
            entry.Content is not string name
            || name.Contains('\0', StringComparison.Ordinal)
            || !ArrayFile.IsNamedBy(name)
        )
        {
            throw entry.Refusal($"{key} stands under [data], so it must be the name of a .npy or .csv file, in quotes");
        }

        try
        {
            return ArrayFile.Read(Path.Combine(directory, name));
        }
        catch (InvalidInputException refusal)
        {
            throw entry.Refusal($"{key}: {refusal.Message}");
        }
    }
}
