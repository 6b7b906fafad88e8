using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using StochasticGames.Benchmarks;
using StochasticGames.Benchmarks.Compare;
using StochasticGames.Benchmarks.Peers;
using Job = BenchmarkDotNet.Jobs.Job;

switch (args)
{
    case ["compare", .. string[] arguments]:
        return CompareCommand.Run(arguments);
    case [JobProcess.AnswerVerb, string job, string path]:
        return JobProcess.Answer(job, path);
    case [JobProcess.TimeVerb, string job]:
        return JobProcess.Time(job);
    case ["peers", .. string[] filters]:
        SideBySide.Run(filters);
        break;
    case ["cold", string name, string solves]:
        SideBySide.Cold(name, Integer(solves));
        break;
    case ["cold"]:
        StartUp.Run();
        Growth.Run();
        break;
    case ["grow", string family, string size]:
        Growth.Solve(Integer(family), Integer(size));
        break;
    case ["write", string path, string states]:
        ReadBenchmark.Write(path, Integer(states));
        break;
    case ["read", string path]:
        ReadBenchmark.Read(path);
        break;
    default:
        RunBenchmarkDotNet(args);
        break;
}

return 0;

static int Integer(string text) => int.Parse(text, CultureInfo.InvariantCulture);

static void RunBenchmarkDotNet(string[] arguments)
{
    // Each operation is a whole sweep or solve, long enough to be timed on its own.
    Job job = Job
        .Default.WithStrategy(RunStrategy.Monitoring)
        .WithWarmupCount(1)
        .WithIterationCount(5)
        .WithToolchain(new InProcessEmitToolchain(TimeSpan.FromHours(1), logOutput: true));
    IConfig config = DefaultConfig.Instance.AddJob(job.AsDefault()).AddDiagnoser(MemoryDiagnoser.Default);
    BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(arguments, config);
}
