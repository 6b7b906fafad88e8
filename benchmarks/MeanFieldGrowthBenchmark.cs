using BenchmarkDotNet.Attributes;
using StochasticGames.MeanField;
using StochasticGames.Optimized;
using StochasticGames.Papers.CamilliTang;

namespace StochasticGames.Benchmarks;

/// <summary>How <c>auto</c> grows with the grid.</summary>
public class MeanFieldGrowthBenchmark
{
    [Params(64, 128, 256, 512)]
    public int Nodes { get; set; }

    [Benchmark]
    public MeanFieldSolution Ergodic() =>
        OptimizedEngine.Instance.MeanField.Solve(Problems.Ergodic(Nodes, 1, dimension: 2)).OrThrow();
}
