using System.Text;

namespace StochasticGames.Formats;

/// <summary>
/// A file that is written whole or not at all. Naming it checks the place, so that a long solve is not wasted.
/// </summary>
internal sealed class OutputFile
{
    private const int BufferSize = 1 << 16;

    /// <summary>The name as it was given, for messages.</summary>
    private readonly string path;

    /// <summary>The full path, with every symbolic link followed.</summary>
    private readonly string target;

    /// <param name="path">Where to write.</param>
    /// <param name="input">A file that must not be overwritten.</param>
    /// <param name="extensions">The formats on offer.</param>
    public OutputFile(string path, string? input, params string[] extensions)
    {
        this.path = path;
        if (!extensions.Contains(Extension))
        {
            throw Refusal($"the name must end in {string.Join(" or ", extensions)}");
        }

        target = Guarded(() => Resolved(path));
        if (Directory.Exists(target))
        {
            throw Refusal("this is a directory");
        }

        if (!Directory.Exists(Path.GetDirectoryName(target)))
        {
            throw Refusal("its directory does not exist");
        }

        if (!string.IsNullOrEmpty(input))
        {
            Spare(input);
        }

        // Only making a file shows whether the directory can be written to.
        using FileStream trial = Guarded(() => File.Create(Temporary(), bufferSize: 1, FileOptions.DeleteOnClose));
    }

    public string Extension => Path.GetExtension(path).ToLowerInvariant();

    private static StringComparison PathComparison =>
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <returns>The full path.</returns>
    public static string MakeDirectory(string directory)
    {
        try
        {
            return Directory.CreateDirectory(directory).FullName;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException("this directory cannot be made", Wording.Printable(directory));
        }
    }

    /// <summary>Refuses to take the place of a file that was read.</summary>
    public void Spare(string input)
    {
        if (string.Equals(target, Guarded(() => Resolved(input)), PathComparison))
        {
            throw Refusal("this is the input file, and is not overwritten");
        }
    }

    /// <summary>Writes to a temporary file beside the target, which then takes the target's place.</summary>
    public void Write(Action<Stream> write)
    {
        try
        {
            WriteAndMove(write);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(e);
        }
    }

    /// <summary>Writes UTF-8 without a byte-order mark, and with the same line ends on every system.</summary>
    public void WriteText(Action<TextWriter> write) =>
        Write(stream =>
        {
            var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
            using var writer = new StreamWriter(stream, encoding, leaveOpen: true);
            writer.NewLine = "\n";
            write(writer);
        });

    private static string Resolved(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var file = new FileInfo(Path.Combine(Resolved(parent), Path.GetFileName(full)));
        return file.LinkTarget is null
            ? file.FullName
            : Resolved(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private void WriteAndMove(Action<Stream> write)
    {
        string temporary = Temporary();
        try
        {
            using (FileStream stream = File.Create(temporary, BufferSize))
            {
                write(stream);
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private string Temporary() => Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");

    private T Guarded<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(e);
        }
    }

    private InvalidInputException Unwritable(Exception error)
    {
        string reason = error is IOException ? Wording.Printable(error.Message) : "permission denied";
        return Refusal($"it cannot be written: {reason}");
    }

    private InvalidInputException Refusal(string cause) => new(cause, Wording.Printable(path));
}
