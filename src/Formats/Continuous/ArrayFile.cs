using StochasticGames.Formats.NumPy;
using StochasticGames.Formats.Text;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>The numbers of a .npy or .csv file, with the last index fastest. They may still hold a NaN.</summary>
internal sealed record ArrayFile(string Path, int[] Shape, double[] Numbers)
{
    public static bool IsNamedBy(string path) => FileNames.Split(path).Extension is ".npy" or ".csv";

    public static ArrayFile Read(string path)
    {
        if (!IsNamedBy(path))
        {
            throw new InvalidInputException("the name of an array must end in .npy or .csv", Wording.Printable(path));
        }

        return FileNames.Split(path).Extension == ".csv"
            ? InputFile.Read(path, file => CsvArray.Read(path, file))
            : InputFile.ReadBytes(path, (stream, _) => ReadNumPy(path, stream));
    }

    /// <summary>The function that the numbers give on a box. A refusal names the key.</summary>
    public GridArray On(Grid box, string key) => new(key, box, Shape, Numbers);

    private static ArrayFile ReadNumPy(string path, Stream stream)
    {
        const string Damaged = "this .npy file is damaged or cut short";
        try
        {
            stream.Position = 0;
            var header = new NpyHeader(stream);
            if (header.Count > Limits.ImpliedEntries || header.Shape.Any(length => length > Limits.ImpliedEntries))
            {
                throw new InvalidInputException($"an array may have at most {Limits.ImpliedEntries} entries");
            }

            var array = new NpyArray(path, header, stream);
            if (stream.ReadByte() >= 0)
            {
                throw new InvalidInputException(Damaged);
            }

            return new ArrayFile(path, Array.ConvertAll(header.Shape, length => (int)length), array.AllEntries());
        }
        catch (EndOfStreamException)
        {
            throw new InvalidInputException(Damaged);
        }
    }
}
