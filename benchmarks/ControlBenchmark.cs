using BenchmarkDotNet.Attributes;
using StochasticGames.Control;
using StochasticGames.Formats;
using StochasticGames.Optimized;
using StochasticGames.Papers.AllaFalconeKalise;
using StochasticGames.Reference;

namespace StochasticGames.Benchmarks;

/// <summary>Van der Pol at 321² from C# and from formulas, and Dubins's car at 161³ for its memory.</summary>
public class ControlBenchmark
{
    private const int Nodes = 321;

    private readonly Engine optimized = OptimizedEngine.Instance;
    private readonly Engine reference = ReferenceEngine.Instance;

    /// <summary>Only to the paper's threshold, which is far looser than the default tolerance of the others.</summary>
    [Benchmark(Baseline = true)]
    public ControlSolution ReferenceAccelerated()
    {
        var options = new ControlOptions { Method = ControlMethod.Accelerated, Threshold = 0.2 };
        return reference.Control.Solve(Problems.VanDerPol(Nodes), options).OrThrow();
    }

    [Benchmark]
    public ControlSolution Auto() => optimized.Control.Solve(Problems.VanDerPol(Nodes)).OrThrow();

    [Benchmark]
    public ControlSolution AutoFromFormulas()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "van-der-pol.toml");
        var problem = (ControlProblem)ProblemFile.Read(path, Nodes);
        return optimized.Control.Solve(problem).OrThrow();
    }

    [Benchmark]
    public ControlSolution Dubins() => optimized.Control.Solve(Problems.Dubins(161)).OrThrow();
}
