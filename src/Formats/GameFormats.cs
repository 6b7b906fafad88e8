using StochasticGames.Formats.Finite;
using StochasticGames.Formats.Foreign;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats;

/// <summary>
/// Tells the format of a game's file: by sure signs in its text, then by its name, then by weaker signs.
/// </summary>
internal static class GameFormats
{
    /// <summary>
    /// A line with this many known titles is taken for a table's header, whatever the file is called.
    /// </summary>
    private const int TitlesOfASureTable = 4;

    /// <param name="head">The beginning of the text.</param>
    /// <param name="extension">In lower case, and without .gz.</param>
    public static GameFormat Recognize(string head, string extension)
    {
        string start = head.TrimStart();
        if (start.Length == 0)
        {
            throw new InvalidInputException("the file is empty");
        }

        if (extension != ".csv" && StormHeader.Begins(head))
        {
            return GameFormat.Storm;
        }

        // Storm's comments begin like JSON's.
        bool beginsLikeJson = start is ['{', ..] or ['/', '/' or '*', ..];
        if (extension != ".drn" && beginsLikeJson)
        {
            return GameFormat.Json;
        }

        // A title above a table could look like any other format, so the header is sought first.
        if (extension != ".json" && TableHeader.Find(head, CsvColumns.Titles)?.Known >= TitlesOfASureTable)
        {
            return GameFormat.Table;
        }

        if (WhyNotRead(extension) is { } cause)
        {
            throw new InvalidInputException(cause);
        }

        return ByExtension(extension) ?? ByBeginning(head);
    }

    private static GameFormat? ByExtension(string extension) =>
        extension switch
        {
            ".json" => GameFormat.Json,
            ".tra" => GameFormat.Prism,
            ".drn" => GameFormat.Storm,
            ".nfg" => GameFormat.Gambit,
            ".pomdp" or ".mdp" => GameFormat.Cassandra,
            _ => null,
        };

    private static string? WhyNotRead(string extension) =>
        extension switch
        {
            ".lab" or ".sta" or ".srew" or ".trew" => "this goes with a model of PRISM's; open the .tra file",
            ".prism" or ".pm" or ".nm" or ".sm" or ".jani" =>
                "this is a model's source; export it as .tra from PRISM, or as .drn from Storm",
            ".pexp" => "this is PRISM's export in one file, which is not read here; export the model as .all",
            ".efg" => "this is a game in extensive form; export it as .nfg from Gambit",
            _ => null,
        };

    private static GameFormat ByBeginning(string head)
    {
        if (GambitGame.Begins(head))
        {
            return GameFormat.Gambit;
        }

        if (PrismHeader.Begins(head))
        {
            return GameFormat.Prism;
        }

        return CassandraFile.Begins(head) ? GameFormat.Cassandra : GameFormat.Table;
    }
}
