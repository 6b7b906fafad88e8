using System.Diagnostics;
using System.Globalization;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>Runs other programs.</summary>
internal static class Shell
{
    /// <summary>What the program prints. Numbers among the arguments are written as in every locale.</summary>
    /// <exception cref="InvalidOperationException">The program failed.</exception>
    public static string Output(string program, params object[] arguments)
    {
        var start = new ProcessStartInfo(program) { RedirectStandardOutput = true };
        foreach (object argument in arguments)
        {
            start.ArgumentList.Add(Convert.ToString(argument, CultureInfo.InvariantCulture)!);
        }

        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException(
                $"{program} failed; docs/performance.md lists the packages that the peers need.\n{output}"
            );
        }

        return output.Trim();
    }
}
