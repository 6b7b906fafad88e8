using BenchmarkDotNet.Attributes;
using StochasticGames.Benchmarks.Models;
using StochasticGames.Finite;

namespace StochasticGames.Benchmarks;

/// <summary>A 128×128 pursuit game at discount 0.999, solved to proven bounds.</summary>
public class PursuitBenchmark
{
    private readonly MarkovGame game = FiniteModels.Pursuit(side: 128, discount: 0.999);

    [Benchmark(Baseline = true)]
    public GameSolution ValueIteration() => Checked.Solve(game, GameMethod.ValueIteration);

    [Benchmark]
    public GameSolution Auto() => Checked.Solve(game);
}
