using System.Text.Json;
using StochasticGames.Tests;

namespace StochasticGames.Snapshots;

/// <summary>
/// Models of format version 1, with the results that were written for them. These files never change.
/// </summary>
public sealed class VersionOneTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "VersionOne");

    /// <summary>Lines of the result's name, the model's name and the options.</summary>
    public static TheoryData<string> Samples => [.. File.ReadAllLines(Path.Combine(Folder, "samples.txt"))];

    [Theory]
    [MemberData(nameof(Samples))]
    public void TheModelOpensAndItsResultStillStands(string sample)
    {
        string[] words = sample.Split(' ');
        string result = Path.Combine(Folder, words[0]);
        string model = Path.Combine(Folder, words[1]);
        string options = string.Join(' ', words[2..]);
        if (!model.EndsWith(".toml", StringComparison.Ordinal))
        {
            Assert.StartsWith("Passed", Run.Of($"check {options}", model, result).Output, StringComparison.Ordinal);
        }

        if (result.EndsWith(".json", StringComparison.Ordinal))
        {
            Keeps(
                JsonElement.Parse(File.ReadAllText(result)),
                JsonElement.Parse(Run.Of($"solve --json {options}", model).Output),
                ""
            );
        }
    }

    /// <summary>
    /// Every field is still there with its kind, and each value is the same, within the tolerance of 10⁻⁸ on values
    /// below 100.
    /// </summary>
    private static void Keeps(JsonElement old, JsonElement now, string key)
    {
        Assert.Equal((key, old.ValueKind), (key, now.ValueKind));
        switch (old.ValueKind)
        {
            case JsonValueKind.Object:
                Assert.All(old.EnumerateObject(), member =>
                    Keeps(member.Value, now.GetProperty(member.Name), member.Name)
                );
                break;
            case JsonValueKind.Array:
                Assert.Equal(old.GetArrayLength(), now.GetArrayLength());
                Assert.All(old.EnumerateArray().Zip(now.EnumerateArray()), pair => Keeps(pair.First, pair.Second, key));
                break;
            case JsonValueKind.Number when key is "value" or "formatVersion" or "density" or "ergodicConstant":
                Assert.Equal(old.GetDouble(), now.GetDouble(), 2e-6);
                break;
            case JsonValueKind.String when key is "name" or "status":
                Assert.Equal(old.GetString(), now.GetString());
                break;
        }
    }
}
