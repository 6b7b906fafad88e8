using System.CommandLine;
using StochasticGames.Formats.Text;
using StochasticGames.Grids;

namespace StochasticGames.Cli.Solve;

/// <summary>The options of <c>solve</c> for continuous problems.</summary>
internal static class GridFlags
{
    public static Option<string> Nodes { get; } =
        Flags.Valued("--nodes", "N", "Continuous problems: the nodes per axis. Overrides the file's.");

    public static Option<string> From { get; } =
        Flags.Valued("--from", "X,Y,…", "Control problems: follow the optimal feedback from a point.");

    public static Option<bool> NoGridError { get; } =
        new("--no-grid-error") { Description = "Skip the solves on other grids that estimate the grid's own error." };

    public static Option<string> Times { get; } =
        Flags.Valued("--times", "T,T,…", "Isaacs and control problems with a horizon: keep these times beside time 0.");

    public static Option[] All { get; } = [Nodes, From, Times, NoGridError];

    /// <summary>The problem, with the times of <c>--times</c> kept.</summary>
    public static GridProblem KeepingTimes(this ParseResult parsed, GridProblem problem)
    {
        if (parsed.GetValue(Times) is not { } text)
        {
            return problem;
        }

        if (problem.TimeHorizon is not { } horizon)
        {
            throw new InvalidInputException("--times is for the kinds isaacs and control, with a 'horizon'");
        }

        TimeHorizon keeping = horizon with { KeptTimes = Numbers(Times, text) };
        if (keeping.Fault is { } fault)
        {
            throw new InvalidInputException($"--times: {fault}");
        }

        return problem.With(keeping);
    }

    public static double[] Point(Option option, string text, Grid grid)
    {
        double[] point = Numbers(option, text);
        try
        {
            grid.Check(point);
            return point;
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException($"{option.Name}: {refusal.Cause}");
        }
    }

    private static double[] Numbers(Option option, string text)
    {
        string[] parts = text.Split(',');
        double[] numbers = new double[parts.Length];
        for (int k = 0; k < parts.Length; k++)
        {
            if (!NumberText.TryParse(parts[k], out numbers[k]))
            {
                throw Flags.Refusal(option, "numbers with commas between them", text);
            }
        }

        return numbers;
    }
}
