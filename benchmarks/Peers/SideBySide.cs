using System.Diagnostics;
using StochasticGames.Benchmarks.Models;
using StochasticGames.Control;
using StochasticGames.Linear;
using StochasticGames.Optimized;
using StochasticGames.Papers.AkianDetournay;
using Eikonals = StochasticGames.Papers.AllaFalconeKalise.Problems;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>Runs a peer and us in turn, so that both meet the same noise, and prints the medians as a Markdown table.</summary>
internal static class SideBySide
{
    private const int Rounds = 5;

    private static readonly Engine Engine = OptimizedEngine.Instance;

    /// <param name="filters">Runs the jobs whose name contains one of these; all if there are none.</param>
    public static void Run(string[] filters)
    {
        Console.WriteLine("| Job | Peer | Peer, s | Ours, s | Ratio | |\n|---|---|---|---|---|---|");
        foreach (Job job in Jobs().Where(job => filters.Length == 0 || filters.Any(filter => job.Name.Contains(filter, StringComparison.OrdinalIgnoreCase))))
        {
            job.Ours();
            (List<double> theirs, List<double> ours, string remark) = ([], [], "");
            for (int round = 0; round < Rounds; round++)
            {
                double[] answer = job.Theirs();
                theirs.Add(answer[0]);
                GC.Collect();
                var clock = Stopwatch.StartNew();
                Solution solution = job.Ours().OrThrow();
                ours.Add(clock.Elapsed.TotalSeconds);
                remark = job.Compare(answer, solution);
            }

            (double peer, double we) = (theirs.Order().ElementAt(Rounds / 2), ours.Order().ElementAt(Rounds / 2));
            Console.WriteLine(FormattableString.Invariant($"| {job.Name} | {job.Peer} | {peer:G3} | {we:G3} | {peer / we:F2}× | {remark} |"));
        }
    }

    private static IEnumerable<Job> Jobs()
    {
        var poisson = new Lazy<SparseMatrix>(() => GridSystems.FivePoint(1023, 0));
        double[] ones = [.. Enumerable.Repeat(1.0, 1023 * 1023)];
        yield return new Job(
            "Classical AMG, 1023² Poisson, one thread",
            "BoomerAMG",
            () => Peer.BoomerAmg(1023, 0),
            () => Engine.LinearSystems.Solve(poisson.Value, ones, new LinearOptions { Tolerance = 1e-10, Threads = 1 }),
            (theirs, ours) => Math.Abs((ours.Values[ones.Length / 2] / theirs[2]) - 1) < 1e-7 ? $"{theirs[1]} and {ours.Iterations} cycles" : throw new InvalidOperationException("The answers differ."));
        yield return new Job("Isaacs equation (21), 1025²", "that Poisson solve", () => Peer.BoomerAmg(1023, 0), () => Engine.Isaacs.Solve(Problems.Smooth(1025)), (_, _) => "");
        yield return new Job("Stopping game (23), 1025²", "that Poisson solve", () => Peer.BoomerAmg(1023, 0), () => Engine.Isaacs.Solve(Problems.Stopping(1025)), (_, _) => "");
        yield return Eikonal("Eikonal, 321², 64 controls", Eikonals.Test4(321));
        yield return Eikonal("Eikonal, 81³, 128 controls", Eikonals.Test6(81));
    }

    private static Job Eikonal(string name, MinimumTimeProblem problem) => new(
        name,
        "scikit-fmm",
        () => Peer.Python("fast_marching.py", $"{problem.Grid.Dimension}", $"{problem.Grid.Axes[0].Nodes}"),
        () => Engine.Control.Solve(problem),
        (theirs, ours) => FormattableString.Invariant(
            $"largest errors {theirs[1]:G2} and {ours.Values.Select((time, node) => Math.Abs(time - Math.Sqrt(problem.Grid.Point(node).Sum(x => x * x)))).Max():G2}"));

    private sealed record Job(string Name, string Peer, Func<double[]> Theirs, Func<Solution> Ours, Func<double[], Solution, string> Compare);
}
