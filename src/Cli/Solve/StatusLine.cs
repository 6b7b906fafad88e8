using StochasticGames.Formats;

namespace StochasticGames.Cli.Solve;

/// <summary>The first lines of every readable result.</summary>
internal static class StatusLine
{
    public static void Write(RunSummary run, TextWriter text)
    {
        text.WriteLine(run.Reason is null ? "Converged." : $"NOT CONVERGED: {run.Reason}.");

        string iterations = Wording.Counted(run.Iterations, "iteration");
        string residual = Wording.Nearest(run.Residual, digits: 2);
        string seconds = Wording.Nearest(run.Seconds, digits: 3);
        text.WriteLine($"{run.Method}, {run.Engine} engine: {iterations}, residual {residual}, {seconds} s");
    }
}
