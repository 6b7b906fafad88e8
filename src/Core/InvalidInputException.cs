using System.Globalization;

namespace StochasticGames;

/// <summary>A model, file or option that cannot be used. The message names the place and the cause.</summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Describes bad input.</summary>
    /// <param name="cause">What is wrong, as a phrase without a full stop.</param>
    /// <param name="file">The file, if the input came from one.</param>
    /// <param name="line">The line, counted from 1; 0 if it is not known.</param>
    /// <param name="column">The column, counted from 1; 0 if it is not known.</param>
    public InvalidInputException(string cause, string? file = null, int line = 0, int column = 0)
        : base(Place(file, line, column) + cause)
    {
        Cause = cause;
        File = file;
        Line = line;
        Column = column;
    }

    /// <summary>The message without its place.</summary>
    public string Cause { get; }

    /// <summary>The file, if the input came from one.</summary>
    public string? File { get; }

    /// <summary>The line, counted from 1, or 0.</summary>
    public int Line { get; }

    /// <summary>The column, counted from 1, or 0. In a table it is the number of the field.</summary>
    public int Column { get; }

    internal static string Place(string? file, int line, int column = 0)
    {
        List<string> parts = file is null ? [] : [file];
        if (line > 0)
        {
            parts.Add(string.Create(CultureInfo.InvariantCulture, $"line {line}"));
        }

        if (column > 0)
        {
            parts.Add(string.Create(CultureInfo.InvariantCulture, $"column {column}"));
        }

        string place = string.Join(", ", parts);
        return place.Length == 0 ? "" : place + ": ";
    }
}
