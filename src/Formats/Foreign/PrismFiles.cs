using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Foreign;

/// <summary>Finds the files that PRISM writes beside a .tra file: door.lab, door.srew and so on for door.tra.</summary>
/// <param name="model">The path of the .tra file.</param>
internal sealed class PrismFiles(string model)
{
    private const string Gzip = ".gz";
    private const int MostFilesSuggested = 12;

    private static readonly string[] RewardKinds = [".srew", ".trew"];

    private string Folder => Path.GetDirectoryName(model) ?? "";

    /// <summary>"a/door.TRA.gz" has the stem "a/door" and the extension ".tra".</summary>
    public static (string Stem, string Extension) Split(string path)
    {
        string plain = path.EndsWith(Gzip, StringComparison.OrdinalIgnoreCase) ? path[..^Gzip.Length] : path;
        return (Path.ChangeExtension(plain, extension: null), Path.GetExtension(plain).ToLowerInvariant());
    }

    /// <summary>The file with the model's name and this extension, gzipped or not; null if there is none.</summary>
    public string? Beside(string extension) => Sibling(model, extension);

    /// <summary>The reward files that were asked for; or else those with the model's own name.</summary>
    public string[] Rewards(GameFileOptions options, List<string> warnings)
    {
        if (options.Rewards.Count > 0)
        {
            string[] given = [.. options.Rewards.Select(Located).DistinctBy(FullPath)];
            WarnOfOmittedSiblings(given, warnings);
            return given;
        }

        if (options.Reach is not null)
        {
            return [];
        }

        string[] own = [.. RewardSiblings(model)];
        return own.Length > 0 ? own : throw NoRewards();
    }

    private static string FullPath(string path) => path.Length > 0 ? Path.GetFullPath(path) : path;

    private static string? Sibling(string path, string extension)
    {
        string plain = Split(path).Stem + extension;
        return Array.Find([plain, plain + Gzip], File.Exists);
    }

    private static IEnumerable<string> RewardSiblings(string path) =>
        RewardKinds.Select(kind => Sibling(path, kind)).OfType<string>();

    /// <summary>One reward of PRISM's has a .srew and a .trew file, and it is easy to name only one of them.</summary>
    private static void WarnOfOmittedSiblings(string[] given, List<string> warnings)
    {
        foreach (string sibling in given.SelectMany(RewardSiblings))
        {
            string name = Path.GetFileName(sibling);
            bool isGiven = given.Any(path => Path.GetFileName(path) == name);
            if (!isGiven && PrismRewardFile.HasEntries(sibling))
            {
                warnings.Add(
                    $"{Wording.Quote(name)} has rewards of the same name, which are left out; --rewards may be repeated"
                );
            }
        }
    }

    /// <summary>A file is sought from the working directory, and then beside the model.</summary>
    private string Located(string path)
    {
        string besideModel = Path.Combine(Folder, path);
        return !File.Exists(path) && File.Exists(besideModel) ? besideModel : path;
    }

    private InvalidInputException NoRewards()
    {
        IEnumerable<string> paths = Directory.EnumerateFiles(Folder.Length > 0 ? Folder : ".");
        IEnumerable<string> names = paths.Select(path => Path.GetFileName(path)).Where(IsNumberedRewardFile);
        string[] suggested = [.. names.Order(StringComparer.Ordinal).Take(MostFilesSuggested)];
        string hint = suggested.Length > 0 ? $", such as {Wording.Printable(string.Join(", ", suggested))}" : "";
        return new InvalidInputException(
            "the model has no rewards; ask for a probability with --reach, "
                + $"or name a .srew or .trew file with --rewards{hint}"
        );
    }

    /// <summary>
    /// PRISM writes the rewards of "robot" to robot1.srew, robot2.srew and so on. Other files may be another model's.
    /// </summary>
    private bool IsNumberedRewardFile(string name)
    {
        (string stem, string extension) = Split(name);
        string own = Path.GetFileName(Split(model).Stem);
        return RewardKinds.Contains(extension)
            && stem.StartsWith(own, StringComparison.Ordinal)
            && NameKey.IsDigits(stem.AsSpan(own.Length));
    }
}
