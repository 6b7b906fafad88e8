using BenchmarkDotNet.Attributes;
using StochasticGames.Benchmarks.Models;
using StochasticGames.Finite;

namespace StochasticGames.Benchmarks;

/// <summary>
/// A million states and ten million transitions, built and solved. All that is allocated bounds the peak.
/// </summary>
public class MemoryBenchmark
{
    [Params(0.99)]
    public double Discount { get; set; }

    [Benchmark]
    public GameSolution RandomMdp() =>
        Checked.Solve(FiniteModels.RandomMdp(1_000_000, actions: 2, successors: 5, Discount));
}
