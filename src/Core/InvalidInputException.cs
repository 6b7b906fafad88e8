using System.Globalization;

namespace StochasticGames;

/// <summary>A model, file or option that cannot be used. The message names the place and the cause.</summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Describes bad input; a line or column of 0 means that it is not known.</summary>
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
        string?[] parts =
        [
            file,
            line > 0 ? string.Create(CultureInfo.InvariantCulture, $"line {line}") : null,
            column > 0 ? string.Create(CultureInfo.InvariantCulture, $"column {column}") : null,
        ];
        string place = string.Join(", ", parts.OfType<string>());
        return place.Length == 0 ? "" : place + ": ";
    }
}
