using System.Diagnostics;
using System.Text.Json;
using StochasticGames.Tests;
using static System.FormattableString;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>What the tool takes from start to exit, published as portable code and as ReadyToRun.</summary>
internal static class StartUp
{
    private const int Rounds = 7;

    /// <summary>An example's file name, and the options for it.</summary>
    private static readonly string[] Solves =
    [
        "duel.json",
        "isaacs.toml --nodes 33",
        "van-der-pol.toml --nodes 41",
        "ergodic-crowd.toml",
        "isaacs.toml --nodes 1025",
    ];

    /// <summary>Measures every solve, and rewrites the table in docs/performance.md.</summary>
    public static void Run() => Manual.Replace("start", Manual.Print(Lines()));

    private static IEnumerable<string> Lines()
    {
        string portable = Publish("portable");
        string readyToRun = Publish(
            "ready",
            "--use-current-runtime",
            "--no-self-contained",
            "-p:PublishReadyToRun=true"
        );
        yield return Manual.Header("`solve`", "Portable: `seconds`, and start to exit", "ReadyToRun: the same");
        foreach (string solve in Solves)
        {
            yield return Manual.Row($"`{solve}`", MedianTimes(portable, solve), MedianTimes(readyToRun, solve));
        }
    }

    /// <summary>Publishes the tool under artifacts/, and returns its path.</summary>
    private static string Publish(string name, params string[] flags)
    {
        string project = Path.Combine(Repository.Root, "src", "Cli");
        string directory = Path.Combine(Repository.Root, "artifacts", name);
        string[] places = ["-o", directory, "--artifacts-path", directory + "-build"];
        Shell.Output("dotnet", ["publish", project, .. places, "--disable-build-servers", .. flags]);
        return Path.Combine(directory, "stochgames");
    }

    /// <summary>The solver's own seconds and the whole process's, in the round whose whole is the median.</summary>
    private static string MedianTimes(string tool, string solve)
    {
        string[] words = solve.Split(' ');
        object[] arguments = ["solve", Repository.Example(words[0]), .. words[1..], "--json"];
        List<(double Whole, double Own)> rounds = [];
        for (int round = 0; round < Rounds; round++)
        {
            var clock = Stopwatch.StartNew();
            string result = Shell.Output(tool, arguments);
            double whole = clock.Elapsed.TotalSeconds;
            double own = JsonElement.Parse(result).GetProperty("seconds").GetDouble();
            rounds.Add((whole, own));
        }

        rounds.Sort();
        (double Whole, double Own) median = rounds[Rounds / 2];
        return Invariant($"{median.Own:F2}, {median.Whole:F2}");
    }
}
