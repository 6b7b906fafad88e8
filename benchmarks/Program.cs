using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using StochasticGames.Benchmarks;
using StochasticGames.Benchmarks.Peers;

if (args is ["peers", .. var names])
{
    SideBySide.Run(names);
    return;
}

if (args is ["write", var target, var states])
{
    ReadBenchmark.Write(target, int.Parse(states, CultureInfo.InvariantCulture));
    return;
}

if (args is ["read", var source])
{
    ReadBenchmark.Read(source);
    return;
}

// Each operation is a whole sweep or solve, long enough to be timed on its own.
Job job = Job.Default.WithStrategy(RunStrategy.Monitoring).WithWarmupCount(1).WithIterationCount(5)
    .WithToolchain(new InProcessEmitToolchain(TimeSpan.FromHours(1), logOutput: true));
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, DefaultConfig.Instance.AddJob(job.AsDefault()).AddDiagnoser(MemoryDiagnoser.Default));
