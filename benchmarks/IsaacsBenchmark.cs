using BenchmarkDotNet.Attributes;
using StochasticGames.Isaacs;
using StochasticGames.Optimized;
using StochasticGames.Papers.AkianDetournay;

namespace StochasticGames.Benchmarks;

/// <summary>How <c>auto</c> grows with the grid, on both equations of Akian and Detournay.</summary>
public class IsaacsBenchmark
{
    [Params(257, 1025, 4097)]
    public int Nodes { get; set; }

    [Benchmark]
    public IsaacsSolution Smooth() => OptimizedEngine.Instance.Isaacs.Solve(Problems.Smooth(Nodes)).OrThrow();

    [Benchmark]
    public IsaacsSolution Stopping() => OptimizedEngine.Instance.Isaacs.Solve(Problems.Stopping(Nodes)).OrThrow();
}
