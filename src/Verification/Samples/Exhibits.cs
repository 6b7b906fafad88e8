using System.Collections.Immutable;
using StochasticGames.Finite;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// Collects the models that are made on this thread while one case runs. A law may reshape its input before a solver
/// sees it, so these, and not the input, are what a failure shows and saves.
/// </summary>
internal sealed class Exhibits
{
    private const int MostCharactersShown = 3000;
    private const int MostFiles = 3;
    private const int MostWordsInFileName = 8;

    [ThreadStatic]
    private static Exhibits? current;

    /// <summary>Immutable, since a case that hangs is reported while its thread still runs.</summary>
    private ImmutableList<(string Extension, Func<string> Text)> models = [];

    /// <summary>The last model, cut short if it is long.</summary>
    public string? Shown
    {
        get
        {
            if (models.Count == 0)
            {
                return null;
            }

            string text = models[^1].Text();
            return text.Length > MostCharactersShown ? text[..MostCharactersShown] + "…" : text;
        }
    }

    public static T Note<T>(T model, string extension, Func<string> text)
    {
        if (current is not null)
        {
            current.models = current.models.Add((extension, text));
        }

        return model;
    }

    public static MarkovGame Note(MarkovGame game) => Note(game, ".json", () => GameJson.Text(game));

    /// <summary>Drops what a law has made only for its own use.</summary>
    public static void Forget() => current?.models = [];

    /// <summary>Removes the files of a failure that a smaller one replaces.</summary>
    public static void Delete(IReadOnlyList<string> files)
    {
        try
        {
            foreach (string file in files)
            {
                File.Delete(file);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A file that stays must not hide the failure.
        }
    }

    /// <returns>The files that were written, the last model first.</returns>
    public IReadOnlyList<string> Save(string? directory, string law, ulong seed)
    {
        List<string> paths = [];
        if (directory is null)
        {
            return paths;
        }

        try
        {
            foreach ((string extension, string text) in LastDistinctModels())
            {
                string folder = Directory.CreateDirectory(directory).FullName;
                string number = paths.Count == 0 ? "" : $"-{paths.Count + 1}";
                string path = Path.Combine(folder, $"{FileName(law)}-seed{seed}{number}{extension}");
                File.WriteAllText(path + ".tmp", text + "\n");
                File.Move(path + ".tmp", path, overwrite: true);
                paths.Add(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A file that cannot be written must not hide the failure, so it is left out.
        }

        return paths;
    }

    /// <summary>Runs a case on a thread that is its own, and keeps the models that it makes.</summary>
    public void Collect(Action holds)
    {
        current = this;
        holds();
    }

    private static string FileName(string law)
    {
        string plain = string.Concat(law.Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' '));
        string[] words = plain.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return string.Join('-', words.Take(MostWordsInFileName));
    }

    private IEnumerable<(string Extension, string Text)> LastDistinctModels() =>
        Enumerable.Reverse(models).Select(model => (model.Extension, model.Text())).Distinct().Take(MostFiles);
}
