using System.IO.Compression;
using System.Text.Json;
using StochasticGames.Tests;

namespace StochasticGames.Snapshots;

/// <summary>The formats of other tools, on models small enough to solve by hand.</summary>
public sealed class ForeignFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public ForeignFileTests() =>
        Array.ForEach(Directory.GetFiles(Repository.Fixture("")), path =>
            File.Copy(path, scratch[Path.GetFileName(path)])
        );

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("door.tra", "--reach inside", "0", 1, "knock")]
    [InlineData("door.tra", "--reach broken", "0", 0.1 / 0.6, "push")]
    [InlineData("door.tra", "--reach (1,1),2 --minimize", "0", 0, "wait")]
    [InlineData("door.tra", "--reach inside --avoid init", "0", 0, null)]
    [InlineData("door.tra", "--reach inside --discount 0.5", "0", 0.25 / 0.8, "push")]
    [InlineData("door.tra", "--until inside --minimize", "0", 4, "knock")]
    [InlineData("door.tra", "--until inside,broken --minimize", "0", 2 / 0.6, "push")]
    [InlineData("door.tra", "--until inside --minimize --rewards steps.srew --rewards door.trew", "0", 6, "knock")]
    [InlineData("door.tra", "--until broken --minimize", "0", double.PositiveInfinity, null)]
    [InlineData("door.tra", "--until inside,broken", "0", double.PositiveInfinity, "wait")]
    [InlineData("door.drn", "--reach broken", "0", 0.1 / 0.6, "push")]
    [InlineData("door.drn", "--until inside --minimize --rewards effort", "0", 4, "knock")]
    [InlineData("door.drn", "--until inside --minimize --rewards effort --rewards steps", "0", 6, "knock")]
    [InlineData("ruin.tra", "--reach 3", "1", 1.0 / 13, null)]
    [InlineData("relay.tra", "--reach 2", "0", 0.25, "shoot")]
    [InlineData("relay.tra", "--reach 2 --minimize", "1", 0.5, "on")]
    [InlineData("penalty.tra", "--reach 1", "0", 2.0 / 3, "right")]
    [InlineData("pump.pomdp", "", "worn", 3.6, "mend")]
    [InlineData("market.nfg", "", "game", 4.5, null)]
    [InlineData("bluff.nfg", "", "game", 2.0 / 3, "pass")]
    [InlineData("pennies.csv", "", "play", 5.0 / 3, "t")]
    [InlineData("two-models.csv", "--discount 0.5", "1", 4, null)]
    [InlineData("two-models.csv", "--discount 0.75 --outcome 1", "1", 8, null)]
    public void HasItsValueAndIsProven(string file, string options, string state, double value, string? likeliest) =>
        Assert.All(Engines.Both, engine =>
        {
            Run run = Run.Of(
                $"solve {options} --json --engine {engine.Name}",
                scratch[file],
                "--out",
                scratch["result.json"]
            );
            Assert.True(run.Status == 0, run.Error);
            JsonElement found = State(run, state);
            Assert.InRange(value, Number(found, "lower") - 1e-14, Number(found, "upper") + 1e-14);
            Assert.Equal(
                likeliest,
                likeliest is null
                    ? null
                    : found
                        .GetProperty("max")
                        .EnumerateObject()
                        .Concat(found.GetProperty("min").EnumerateObject())
                        .Where(action => char.IsLetter(action.Name[0]))
                        .MaxBy(action => Math.Round(action.Value.GetDouble(), 6))
                        .Name
            );
            Assert.StartsWith(
                "Passed",
                Run.Of($"check {options}", scratch[file], scratch["result.json"]).Output,
                StringComparison.Ordinal
            );
        });

    /// <summary>The runner gets home with any probability below 1, and with no strategy for sure.</summary>
    [Fact]
    public void AValueThatNoStrategyAttainsStaysInsideItsBounds()
    {
        Run run = Run.Of("solve --reach 1 --json", scratch["snowball.tra"]);
        double lower = Number(State(run, "0"), "lower");
        double upper = Number(State(run, "0"), "upper");
        Assert.True(lower is > 0.99 and < 1 && upper >= 1, $"{lower} to {upper}");
        Assert.Equal(upper - lower > 1e-8 ? 1 : 0, run.Status);
    }

    [Fact]
    public void GzippedFilesReadAlikeUnlessCutShort()
    {
        foreach (string path in Directory.GetFiles(scratch.Root, "door.*"))
        {
            using (var zipped = new GZipStream(File.Create(path + ".gz"), CompressionLevel.Fastest))
            {
                zipped.Write(File.ReadAllBytes(path));
            }

            File.Delete(path);
        }

        Assert.Equal(
            4,
            Number(State(Run.Of("solve --until inside --minimize --json", scratch["door.tra.gz"]), "0"), "value"),
            1e-7
        );
        File.WriteAllBytes(scratch["door.tra.gz"], File.ReadAllBytes(scratch["door.tra.gz"])[..^12]);
        Assert.Contains(
            "cut short",
            Run.Of("solve --reach inside", scratch["door.tra.gz"]).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public Task Refusals() =>
        Verify(
            string.Concat(
                new (string File, string Old, string New, string Options)[]
                {
                    ("door.tra", "", "", "--reach insdie"),
                    ("door.tra", "", "", "--avoid broken"),
                    ("door.tra", "3 5 8", "3 5 9", "--reach inside"),
                    ("door.tra", "3 5 8", "99999999999 5 8", "--reach inside"),
                    ("door.tra", "3 5 8", "90000000 5 8", "--reach 1"),
                    ("door.tra", "0.4", "[0.3,0.5]", "--reach inside"),
                    ("door.tra", "0.4", "0.3", "--reach inside"),
                    ("door.tra", "0 1 1 1/4", "0 1 2 1/4", "--until inside"),
                    ("ruin.tra", "4 4", "# Transitions (CTMC)\n4 4", "--reach 3"),
                    ("ruin.tra", "", "", "--until 3"),
                    ("relay.tra", "4:2", "4:3", "--reach 2"),
                    ("door.drn", "", "", "--until inside"),
                    ("door.drn", "MDP\n", "CTMC\n", "--reach inside"),
                    ("door.drn", "@parameters\n", "@parameters\np", "--reach inside"),
                    ("door.drn", "@nr_states", "@nr_state", "--reach inside"),
                    ("pump.pomdp", "T: mend", "T: mned", ""),
                    ("pump.pomdp", "0.5 0.5", "0.5 0.25 0.25", ""),
                    ("pump.pomdp", "good worn", "40000000", ""),
                    ("market.nfg", "9 1", "9 2", ""),
                    ("market.nfg", "\"South\"", "\"South\" \"West\"", ""),
                    ("market.nfg", "{ 2 3 }", "{ 200000 300000 }", ""),
                    ("pennies.csv", "0.5,0.5,", "0.5,0.6,", ""),
                    ("pennies.csv", "-1,rest", "-1,rset", ""),
                    ("two-models.csv", "", "", "--discount 0.5 --outcome 3"),
                }.Select(edit =>
                {
                    string text = File.ReadAllText(Repository.Fixture(edit.File));
                    Run run = Run.Of(
                        $"solve {edit.Options}",
                        scratch.Write(
                            edit.File,
                            edit.Old.Length > 0 ? text.Replace(edit.Old, edit.New, StringComparison.Ordinal) : text
                        )
                    );
                    return $"{edit.ToString().ReplaceLineEndings(" ")}\n→ {run.Error.Replace(scratch.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)}[exit {run.Status}]\n";
                })
            )
        );

    private static JsonElement State(Run run, string name) =>
        JsonElement
            .Parse(run.Output)
            .GetProperty("states")
            .EnumerateArray()
            .Single(state => state.GetProperty("name").GetString() == name);

    private static double Number(JsonElement state, string key) =>
        double.Parse(state.GetProperty(key).ToString(), System.Globalization.CultureInfo.InvariantCulture);
}
