using System.Globalization;
using System.Text.Json;

namespace StochasticGames.Snapshots;

/// <summary>
/// Pins what <c>reproduce</c> computes. The printed numbers and the tests in PaperTables vouch for it.
/// </summary>
public sealed class PaperSnapshots
{
    /// <summary>Below this the digits are rounding's, and differ with the vector width.</summary>
    private const double Noise = 1e-11;

    [Theory]
    [InlineData("ohno-zdrzalka", 9)]
    [InlineData("kushner", 5)]
    [InlineData("akian-detournay", 4)]
    [InlineData("alla-falcone-kalise", 3)]
    [InlineData("camilli-tang", 2)]
    public Task Reproduce(string paper, int digits)
    {
        Run run = Run.Of($"reproduce {paper} --json");
        Assert.Equal((0, ""), (run.Status, run.Error));
        using var json = JsonDocument.Parse(run.Output);
        IEnumerable<JsonElement> judged = json
            .RootElement.GetProperty("cells")
            .EnumerateArray()
            .Where(cell => cell.GetProperty("verdict").GetString() != "timing");
        return Verify(string.Join('\n', judged.Select(cell => Line(cell, digits)))).UseFileName(paper);
    }

    private static string Line(JsonElement cell, int digits)
    {
        string computed = Rounded(cell.GetProperty("computed").GetDouble(), digits);
        return string.Join(
            " | ",
            Field("table"),
            Field("row"),
            Field("column"),
            Field("printed"),
            computed,
            Field("verdict")
        );

        string Field(string name) => cell.GetProperty(name).ToString();
    }

    private static string Rounded(double x, int digits) =>
        x != 0 && Math.Abs(x) < Noise ? "tiny" : x.ToString($"G{digits}", CultureInfo.InvariantCulture);
}
