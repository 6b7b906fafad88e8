using System.Diagnostics;
using StochasticGames.Benchmarks.Models;
using StochasticGames.Finite;
using StochasticGames.Formats;
using static System.FormattableString;

namespace StochasticGames.Benchmarks;

/// <summary>
/// Reads a random MDP from a table, in a process that has done nothing else, so that its peak memory is the reader's.
/// </summary>
internal static class ReadBenchmark
{
    private const int Actions = 10;
    private const int Successors = 10;
    private const double Discount = 0.99;
    private const double Megabyte = 1e6;

    public static void Write(string path, int states)
    {
        MarkovGame game = FiniteModels.RandomMdp(states, Actions, Successors, Discount);
        using var csv = new StreamWriter(path);
        csv.WriteLine("state,action,next_state,probability,reward");
        for (int state = 0; state < states; state++)
        {
            for (int action = 0; action < Actions; action++)
            {
                Outcome outcome = game.Outcome(state, action, 0);
                for (int k = 0; k < outcome.Successors.Length; k++)
                {
                    int next = outcome.Successors[k];
                    double probability = outcome.Probabilities[k];
                    csv.WriteLine(Invariant($"{state},{action},{next},{probability},{outcome.Reward:F4}"));
                }
            }
        }
    }

    public static void Read(string path)
    {
        long bytesBefore = Environment.WorkingSet;
        var clock = Stopwatch.StartNew();
        MarkovGame game = GameFile.Read(path, new GameFileOptions { Discount = Discount });
        double seconds = clock.Elapsed.TotalSeconds;

        double file = new FileInfo(path).Length / Megabyte;
        double model = GC.GetTotalMemory(forceFullCollection: true) / Megabyte;
        double peak = (Process.GetCurrentProcess().PeakWorkingSet64 - bytesBefore) / Megabyte;
        Console.WriteLine(
            Invariant($"{game.StateCount} states, {file:F0} MB in {seconds:F2} s: {file / seconds:F0} MB/s. ")
                + Invariant($"Peak {peak:F0} MB, {peak / model:F2} times the model's {model:F0} MB.")
        );
    }
}
