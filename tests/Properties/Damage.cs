using System.Text;

namespace StochasticGames.Properties;

/// <summary>What editing by hand and broken transfers do to a file.</summary>
internal static class Damage
{
    private static readonly string[] Tokens =
    [
        "\"",
        ",",
        "\n",
        "[",
        "]",
        "{",
        "}",
        "[]",
        "{}",
        "null",
        "-",
        "1e999",
        "NaN",
        "\0",
        "\\ud800",
        "99999999999",
        "(",
        "=",
        "/0",
        " ",
    ];

    public static byte[] Apply(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            int length = random.Next(Math.Min(20, bytes.Count - at) + 1);
            byte[] inserted = random.Next(4) switch
            {
                0 => [(byte)random.Next(256)],
                1 => [.. bytes.GetRange(at, length)],
                2 => [],
                _ => Encoding.UTF8.GetBytes(random.GetItems(Tokens, 1)[0]),
            };
            bool isCutOff = random.Next(20) == 0;
            int replaced = inserted.Length == 0 ? length : random.Next(2);
            bytes.RemoveRange(at, isCutOff ? bytes.Count - at : replaced);
            bytes.InsertRange(at, inserted);
        }

        return [.. bytes];
    }
}
