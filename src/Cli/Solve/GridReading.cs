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
        bool hasOpponent = problem.Opponent.Names.Length > 0;
        string controls = Wording.Counted(problem.Controls.Count, "control");
        string sizes = hasOpponent
            ? $"2 players, {nodes}, {controls} and {problem.Opponent.Count} for the opponent"
            : $"1 player, {nodes}, {controls}";
        string against = hasOpponent ? ", against an opponent who sees the control" : "";
        return problem switch
        {
            MinimumTimeProblem => $"minimum time, {sizes}; the least time to the target{against}",
            FiniteHorizonProblem dated => $"control, {sizes}{Stopping(dated)}; the least cost up to time "
                + $"{Wording.Number(dated.Horizon.Length)}{against}",
            _ => $"control, {sizes}; the least discounted cost{against}",
        };
    }

    private static string Stopping(FiniteHorizonProblem problem)
    {
        string ofMin = problem.MinStop is null ? "" : ", stopping";
        string ofMax = problem.MaxStop is null ? "" : ", stopping for an opponent";
        return ofMin + ofMax;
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
        string until = problem.Horizon is { } horizon
            ? $" up to time {Wording.Number(horizon.Length)}, in {Wording.Counted(horizon.Steps, "step")}"
            : "";
        string players = (max.Length > 0, min.Length > 0) switch
        {
            (true, true) => $"2 players, {nodes}, {ofMax}, {ofMin}; the value of the game",
            (true, false) => $"1 player, {nodes}, {ofMax}; the greatest expected reward",
            (false, true) => $"1 player, {nodes}, {ofMin}; the least expected cost",
            (false, false) => $"no player, {nodes}, no controls; the expected reward",
        };
        return $"Isaacs equation, {string.Concat(Features(problem).Select(feature => feature + ", "))}{players}{until}";
    }

    /// <summary>What sets the axes apart from those of a box with a given boundary.</summary>
    private static IEnumerable<string> Features(IsaacsProblem problem)
    {
        foreach (Axis axis in problem.Grid.Axes)
        {
            string name = Wording.Printable(axis.Name);
            if (axis.IsDiscrete || axis.Periodic)
            {
                yield return $"{name} {(axis.Periodic ? "periodic" : "discrete")}";
            }
            else if (axis.IsForIsaacsOnly)
            {
                string lower = Wording.Keyword(axis.LowerEnd);
                string upper = Wording.Keyword(axis.UpperEnd);
                yield return $"{name} with ends = {(lower == upper ? lower : $"[{lower}, {upper}]")}";
            }
        }

        if (problem.Pairs.Length > 0)
        {
            yield return Wording.Counted(problem.Pairs.Length, "cross term");
        }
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
