using StochasticGames.Finite;
using StochasticGames.Formats.Json;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>
/// Reads what some solver claims about a game: a JSON result, a JSON list of values, or a table of states and values.
/// </summary>
internal sealed class AnswerFile(MarkovGame game)
{
    /// <summary>What the last file may mean otherwise than it was read.</summary>
    public List<string> Warnings { get; } = [];

    public GameAnswer Read(string path) => InputFile.Read(path, ReadOpened);

    private GameAnswer ReadOpened(InputFile file)
    {
        Warnings.Clear();
        string head = file.Head();
        bool isJson = head.TrimStart() is ['{' or '[' or '/', ..];
        return isJson ? JsonAnswer.Read(game, new JsonSource(file).Root, Warnings) : TableAnswer.Read(game, file, head);
    }
}
