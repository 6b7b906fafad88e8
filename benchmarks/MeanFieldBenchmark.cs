using BenchmarkDotNet.Attributes;
using StochasticGames.MeanField;
using StochasticGames.Optimized;
using StochasticGames.Papers.CamilliTang;
using StochasticGames.Reference;

namespace StochasticGames.Benchmarks;

/// <summary>
/// <c>auto</c> against Reference's policy iteration, at σ = 1: ergodic at 128², and 64² with 100 time steps.
/// </summary>
public class MeanFieldBenchmark
{
    [Params(false, true)]
    public bool Evolving { get; set; }

    private MeanFieldProblem Problem =>
        Evolving ? Problems.Evolving(64, 100, 1, dimension: 2) : Problems.Ergodic(128, 1, dimension: 2);

    [Benchmark(Baseline = true)]
    public MeanFieldSolution ReferencePolicyIteration()
    {
        var options = new MeanFieldOptions { Method = MeanFieldMethod.PolicyIteration };
        return ReferenceEngine.Instance.MeanField.Solve(Problem, options).OrThrow();
    }

    [Benchmark]
    public MeanFieldSolution Auto() => OptimizedEngine.Instance.MeanField.Solve(Problem).OrThrow();
}
