using System.Diagnostics;
using System.Globalization;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>Runs the drivers of other solvers. Each prints its own time in seconds, and then numbers to compare.</summary>
internal static class Peer
{
    private static readonly Lazy<string> BoomerAmgProgram = new(() =>
    {
        Output("mpicc", "-O2", "-I/usr/include/hypre", "boomeramg.c", "-lHYPRE", "-o", "boomeramg");
        return Path.Combine(AppContext.BaseDirectory, "boomeramg");
    });

    public static double[] BoomerAmg(int side, double peclet) => Numbers(Output(BoomerAmgProgram.Value, $"{side}", peclet.ToString(CultureInfo.InvariantCulture)));

    public static double[] Python(params string[] arguments) => Numbers(Output("/usr/bin/python3", arguments));

    private static double[] Numbers(string text) => [.. text.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];

    private static string Output(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, WorkingDirectory = AppContext.BaseDirectory })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output.Trim() : throw new InvalidOperationException($"{program} failed; docs/performance.md lists the packages that the peers need.");
    }
}
