using BenchmarkDotNet.Attributes;
using StochasticGames.Benchmarks.Models;
using StochasticGames.Isaacs;
using StochasticGames.Optimized;

namespace StochasticGames.Benchmarks;

/// <summary>What other ends and correlated noise cost beside given boundary values, on one thread.</summary>
public class DiffusionBenchmark
{
    [Params(1025)]
    public int Nodes { get; set; }

    [Benchmark(Baseline = true)]
    public IsaacsSolution Plain() => Solve(Diffusions.Plain(Nodes));

    [Benchmark]
    public IsaacsSolution Reflecting() => Solve(Diffusions.Reflecting(Nodes));

    [Benchmark]
    public IsaacsSolution Periodic() => Solve(Diffusions.Periodic(Nodes));

    [Benchmark]
    public IsaacsSolution Correlated() => Solve(Diffusions.Correlated(Nodes, 0.6));

    [Benchmark]
    public IsaacsSolution StronglyCorrelated() => Solve(Diffusions.Correlated(Nodes, -0.9));

    internal static IsaacsSolution Solve(IsaacsProblem problem) =>
        OptimizedEngine.Instance.Isaacs.Solve(problem, new IsaacsOptions { Threads = 1 }).OrThrow();
}
