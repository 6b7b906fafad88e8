using BenchmarkDotNet.Attributes;
using StochasticGames.Formats;
using StochasticGames.Isaacs;

namespace StochasticGames.Benchmarks;

/// <summary>Two example files on one thread, and how the first grows with its time steps.</summary>
public class TextbookBenchmark
{
    private readonly IsaacsProblem put = Example("dated-put.toml");
    private readonly IsaacsProblem saver = Example("saver.toml");

    [Benchmark]
    [Arguments(400)]
    [Arguments(4000)]
    [Arguments(40_000)]
    public IsaacsSolution DatedPut(int steps) =>
        DiffusionBenchmark.Solve(put with { Horizon = put.Horizon! with { Steps = steps } });

    [Benchmark]
    public IsaacsSolution Saver() => DiffusionBenchmark.Solve(saver);

    private static IsaacsProblem Example(string name) =>
        (IsaacsProblem)ProblemFile.Read(Path.Combine(AppContext.BaseDirectory, name));
}
