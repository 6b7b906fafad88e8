using System.Buffers.Binary;
using System.IO.Compression;

namespace StochasticGames.Formats.Text;

/// <summary>Opens a file, a pipe or a gzipped file as a stream that can be read more than once.</summary>
internal static class Bytes
{
    public const int BufferSize = 1 << 16;

    /// <summary>A gzip file has a header of 10 bytes and a trailer of 8.</summary>
    private const int ShortestGzip = 18;

    /// <summary>Where a tar archive has the word "ustar", in a field of 8 bytes.</summary>
    private const int TarMarkAt = 257;

    private const int TarMarkLength = 8;

    private static ReadOnlySpan<byte> GzipMark => [0x1F, 0x8B];

    private static ReadOnlySpan<byte> XzMark => [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0];

    private static ReadOnlySpan<byte> ZstandardMark => [0x28, 0xB5, 0x2F, 0xFD];

    /// <summary>An .xlsx workbook is a zip archive.</summary>
    private static ReadOnlySpan<byte> ZipMark => [(byte)'P', (byte)'K', 3, 4];

    private static ReadOnlySpan<byte> XlsMark => [0xD0, 0xCF, 0x11, 0xE0];

    public static Stream Open(string path)
    {
        if (path.Length == 0)
        {
            throw new FileNotFoundException();
        }

        // A spreadsheet that has the file open holds it for writing.
        Stream stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        if (!stream.CanSeek)
        {
            stream = Spooled(stream);
        }

        try
        {
            if (stream.Length > Limits.Bytes)
            {
                throw TooLarge();
            }

            return IsGzipped(stream) ? Unzipped(stream) : stream;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Fills the buffer from the start of the stream, and returns as much of it as was read.</summary>
    public static ReadOnlySpan<byte> Head(Stream stream, Span<byte> buffer)
    {
        stream.Position = 0;
        int count = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return buffer[..count];
    }

    /// <summary>Storm packs its exports in a tar archive, which it may compress with xz.</summary>
    public static void RefusePacked(Stream stream)
    {
        ReadOnlySpan<byte> head = Head(stream, stackalloc byte[TarMarkAt + TarMarkLength]);
        if (head.Length > TarMarkAt && head.Contains((byte)0) && head[TarMarkAt..].StartsWith("ustar"u8))
        {
            throw new InvalidInputException("this is a tar archive; unpack it first");
        }

        if (head.StartsWith(XzMark) || head.StartsWith(ZstandardMark))
        {
            throw new InvalidInputException("this is compressed, and not with gzip; unpack it first");
        }

        if (head.StartsWith(ZipMark) || head.StartsWith(XlsMark))
        {
            throw new InvalidInputException("this is a workbook or an archive, not text; save the table as CSV");
        }
    }

    private static bool IsGzipped(Stream stream) =>
        stream.Length > GzipMark.Length && Head(stream, stackalloc byte[GzipMark.Length]).SequenceEqual(GzipMark);

    /// <summary>GZipStream ends quietly where a file is cut short, so the length of the text is checked here.</summary>
    private static FileStream Unzipped(Stream zipped)
    {
        uint declared = DeclaredLength(zipped);
        FileStream plain;
        try
        {
            plain = Spooled(new GZipStream(zipped, CompressionMode.Decompress));
        }
        catch (InvalidDataException)
        {
            throw DamagedGzip();
        }

        if (unchecked((uint)plain.Length) != declared)
        {
            plain.Dispose();
            throw DamagedGzip();
        }

        return plain;
    }

    /// <summary>A gzip file ends with the length of its text, modulo 2³².</summary>
    private static uint DeclaredLength(Stream zipped)
    {
        if (zipped.Length < ShortestGzip)
        {
            throw DamagedGzip();
        }

        Span<byte> length = stackalloc byte[sizeof(uint)];
        zipped.Position = zipped.Length - length.Length;
        zipped.ReadExactly(length);
        zipped.Position = 0;
        return BinaryPrimitives.ReadUInt32LittleEndian(length);
    }

    /// <summary>Copies a stream to a temporary file, and closes it.</summary>
    private static FileStream Spooled(Stream source)
    {
        using (source)
        {
            var copy = new FileStream(
                Path.GetTempFileName(),
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.None,
                bufferSize: 0,
                FileOptions.DeleteOnClose
            );
            try
            {
                CopyWithinLimit(source, copy);

                copy.Position = 0;
                return copy;
            }
            catch
            {
                copy.Dispose();
                throw;
            }
        }
    }

    private static void CopyWithinLimit(Stream source, Stream copy)
    {
        byte[] buffer = new byte[BufferSize];
        for (int count = source.Read(buffer); count > 0; count = source.Read(buffer))
        {
            if (copy.Position + count > Limits.Bytes)
            {
                throw TooLarge();
            }

            copy.Write(buffer, 0, count);
        }
    }

    private static InvalidInputException DamagedGzip() =>
        new("this gzip file is damaged or cut short, or is several joined into one; unpack it first");

    private static InvalidInputException TooLarge() =>
        new($"the text is longer than {Limits.Bytes / 1_000_000_000} GB, the limit for any format");
}
