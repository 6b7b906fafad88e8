using StochasticGames.Finite;
using StochasticGames.Formats.Finite;
using StochasticGames.Formats.Json;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats;

/// <summary>Reads finite games and MDPs from the files that docs/formats.md describes.</summary>
public static class GameFile
{
    /// <summary>Reads a JSON or CSV file, whichever its text is.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read or is not a game; the message names the place and the cause.</exception>
    public static MarkovGame Read(string path, GameFileOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new GameFileOptions();
        if (options.Discount is { } discount)
        {
            MarkovGame.CheckDiscount(discount);
        }

        return InputFile.Read(path, file =>
        {
            string head = file.Head();
            GameDraft draft = head.TrimStart() switch
            {
                "" => throw new InvalidInputException("the file is empty"),
                ['{', ..] or ['/', '/' or '*', ..] => JsonGame.Read(new JsonSource(file).Root, options),
                _ when path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) => JsonGame.Read(new JsonSource(file).Root, options),
                _ => CsvGame.Read(file, head, options),
            };
            draft.Warnings.AddRange(file.Warnings);
            return draft.Build(options.Minimize);
        });
    }

    /// <summary>The file's rules, with the options laid over them.</summary>
    internal static GameRules Rules(GameRules file, GameFileOptions options)
    {
        Criterion criterion = options.Criterion ?? (options.Discount is null ? file.Criterion : Criterion.Discounted);
        return new GameRules
        {
            Criterion = criterion,
            Discount = options.Discount ?? (criterion == Criterion.Discounted
                ? file.Discount ?? throw new InvalidInputException("the file gives no discount; supply one with --discount, or choose --criterion total or average")
                : null),
            Moves = options.Moves ?? file.Moves,
            Substochastic = options.Substochastic || file.Substochastic,
        };
    }
}
