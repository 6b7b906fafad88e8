using BenchmarkDotNet.Attributes;
using StochasticGames.Benchmarks.Models;
using StochasticGames.Finite;
using StochasticGames.Optimized;
using StochasticGames.Reference;

namespace StochasticGames.Benchmarks;

/// <summary>One application of U to 100,000 states with 5×5 actions and 5 successors.</summary>
public class SweepBenchmark
{
    private readonly MarkovGame game = FiniteModels.Random(100_000, rows: 5, columns: 5, successors: 5, discount: 0.99);
    private readonly IGameOperators warm;
    private readonly double[][] iterates = new double[12][];
    private int step;

    public SweepBenchmark()
    {
        warm = OptimizedEngine.Instance.Operators(game);
        iterates[0] = warm.U(new double[game.StateCount]);
        for (int n = 1; n < iterates.Length; n++)
        {
            iterates[n] = warm.U(iterates[n - 1]);
        }
    }

    [Benchmark(Baseline = true)]
    public double[] Reference() => ReferenceEngine.Instance.Operators(game).U(iterates[1]);

    /// <summary>With no basis from an earlier sweep, and with its memory still to allocate.</summary>
    [Benchmark]
    public double[] OptimizedFirstSweep() => OptimizedEngine.Instance.Operators(game).U(iterates[1]);

    /// <summary>Along value iteration's iterates, so that no sweep repeats the one before.</summary>
    [Benchmark]
    public double[] OptimizedLaterSweep()
    {
        double[] v = iterates[step % iterates.Length];
        step++;
        return warm.U(v);
    }
}
