using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.MeanField;

namespace StochasticGames.Cli.Solve;

/// <summary>The line that says what was read from a problem file, so that a misreading shows.</summary>
internal static class GridReading
{
    public static string Of(GridProblem problem)
    {
        string nodes = $"{string.Join(" × ", problem.Grid.Axes.Select(axis => axis.Nodes))} nodes";
        string what = problem switch
        {
            ControlProblem control => Control(control, nodes),
            MeanFieldProblem game => MeanField(game, nodes),
            _ => Isaacs((IsaacsProblem)problem, nodes),
        };
        return $"TOML, {what}";
    }

    private static string Control(ControlProblem problem, string nodes)
    {
        string sizes = $"1 player, {nodes}, {Wording.Counted(problem.Controls.Count, "control")}";
        return problem is MinimumTimeProblem
            ? $"minimum time, {sizes}; the least time to the target"
            : $"control, {sizes}; the least discounted cost";
    }

    private static string MeanField(MeanFieldProblem problem, string nodes)
    {
        string game = $"mean field, a continuum of players, {nodes}";
        return problem.Horizon is { } horizon
            ? $"{game}, {horizon.Steps} time steps; the equilibrium up to time {Wording.Number(horizon.Length)}"
            : $"{game}; the ergodic equilibrium";
    }

    private static string Isaacs(IsaacsProblem problem, string nodes)
    {
        string[] max = [.. Choices(problem.MaxControls, problem.MaxDriftRadius > 0, problem.MaxStop is not null)];
        string[] min =
        [
            .. Choices(problem.MinControls, double.IsFinite(problem.MinDriftCost), problem.MinStop is not null),
        ];
        string ofMax = $"{string.Join(" and ", max)} for MAX";
        string ofMin = $"{string.Join(" and ", min)} for MIN";
        return "Isaacs equation, "
            + (max.Length > 0, min.Length > 0) switch
            {
                (true, true) => $"2 players, {nodes}, {ofMax}, {ofMin}; the value of the game",
                (true, false) => $"1 player, {nodes}, {ofMax}; the greatest expected reward",
                (false, true) => $"1 player, {nodes}, {ofMin}; the least expected cost",
                (false, false) => $"no player, {nodes}, no controls; the expected reward",
            };
    }

    private static IEnumerable<string> Choices(ControlSet controls, bool hasDrift, bool canStop)
    {
        if (controls.Names.Length > 0)
        {
            yield return Wording.Counted(controls.Count, "control");
        }

        if (hasDrift)
        {
            yield return "a drift";
        }

        if (canStop)
        {
            yield return "stopping";
        }
    }
}
