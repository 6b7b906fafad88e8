using BenchmarkDotNet.Attributes;
using StochasticGames.Examples;
using StochasticGames.Finite;

namespace StochasticGames.Benchmarks;

/// <summary>Pig to 100, solved to proven bounds.</summary>
public class PigBenchmark
{
    private readonly MarkovGame game = new PigGame(100).Build();

    [Benchmark(Baseline = true)]
    public GameSolution ValueIteration() => Checked.Solve(game, GameMethod.ValueIteration);

    [Benchmark]
    public GameSolution Auto() => Checked.Solve(game);
}
