using System.Globalization;
using StochasticGames.Tests;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>One run of another process.</summary>
/// <param name="Seconds">The time that it took by its own clock, which is the first number that it prints.</param>
/// <param name="Answer">The numbers that it printed after that.</param>
/// <param name="Megabytes">Its peak memory.</param>
internal sealed record Peer(double Seconds, double[] Answer, double Megabytes)
{
    /// <summary>Where the drivers are built, and their input is saved.</summary>
    public static readonly string WorkDirectory = Directory
        .CreateDirectory(Path.Combine(Repository.Root, "artifacts", "peers"))
        .FullName;

    private static readonly string Drivers = Path.Combine(Repository.Root, "benchmarks", "Peers", "Drivers");
    private static readonly Lazy<string> HypreDriver = new(() =>
        CompileC("mpicc", "boomeramg", "-I/usr/include/hypre", "-lHYPRE")
    );
    private static readonly Lazy<string> MachineDriver = new(() =>
        CompileC("gcc", "machine", "-march=native", "-fopenmp")
    );
    private static readonly Lazy<string> GlopDriver = new(BuildGlopDriver);

    /// <summary>Which of its settings the peer ran with.</summary>
    public string Setting { get; init; } = "";

    public static MachineRates Machine()
    {
        double[] rates = Numbers(Shell.Output(MachineDriver.Value));
        return new MachineRates(Triad: rates[0], Gather: rates[1], MultiplyAdds: rates[2], FreshBytes: rates[3]);
    }

    public static Peer BoomerAmg(int side, double peclet, string setting)
    {
        Peer run = Run(HypreDriver.Value, side, peclet, setting);
        return run with { Setting = setting };
    }

    public static Peer Python(string script, params object[] arguments) =>
        Run("/usr/bin/python3", [Path.Combine(Drivers, script), .. arguments]);

    public static Peer Glop(IEnumerable<double> payoffs, int side) =>
        Run(GlopDriver.Value, PeerInput.Save(payoffs), side);

    /// <summary>Runs a program under GNU time, which gives its peak memory.</summary>
    public static Peer Run(string program, params object[] arguments)
    {
        string memoryFile = Path.Combine(WorkDirectory, "memory");
        string output = Shell.Output("/usr/bin/time", ["-f", "%M", "-o", memoryFile, program, .. arguments]);
        double[] numbers = Numbers(output);
        double kibibytes = Number(File.ReadAllText(memoryFile));
        return new Peer(Seconds: numbers[0], Answer: numbers[1..], Megabytes: kibibytes * 1024 / 1e6);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[] Numbers(string line) => Array.ConvertAll(line.Split(' '), Number);

    private static string CompileC(string compiler, string name, params string[] flags)
    {
        string program = Path.Combine(WorkDirectory, name);
        Shell.Output(compiler, ["-O3", Path.Combine(Drivers, name + ".c"), .. flags, "-o", program]);
        return program;
    }

    private static string BuildGlopDriver()
    {
        Shell.Output("dotnet", "build", "-c", "Release", Path.Combine(Drivers, "Glop"), "-o", WorkDirectory);
        return Path.Combine(WorkDirectory, "StochasticGames.Glop");
    }
}
