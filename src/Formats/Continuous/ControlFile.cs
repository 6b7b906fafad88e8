using StochasticGames.Control;
using StochasticGames.Formats.Toml;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// Reads a control problem. Each axis has its rate of change, and the keys of <see cref="ProblemSource"/>.
/// <code>
/// kind = "minimum-time"       # or "control", with a cost and a discount_rate in place of the target
/// nodes = 41
/// target = "abs(x) &lt; 0.1"
/// state.x = { from = -1, to = 1, rate = "a" }
/// control.a = { values = [-1, 1] }
/// opponent.b = { values = [-0.5, 0.5] }    # optional
/// </code>
/// </summary>
internal static class ControlFile
{
    private static readonly string[] InfiniteHorizonKeys =
    [
        "discount_rate",
        "time_step",
        "cost",
        "boundary",
        "control",
        "opponent",
    ];
    private static readonly string[] MinimumTimeKeys = ["time_step", "target", "obstacle", "kruzhkov_rate", "control", "opponent"];
    private static readonly string[] AxisKeys = ["rate", "periodic"];

    public static InfiniteHorizonProblem ReadInfiniteHorizon(TomlValue root, NodeOverride nodes)
    {
        var source = new ProblemSource(root, nodes, InfiniteHorizonKeys, AxisKeys);
        Motion motion = ReadMotion(source);
        return new InfiniteHorizonProblem
        {
            Grid = source.Grid,
            Controls = motion.Controls,
            Opponent = motion.Opponent,
            Dynamics = motion.Dynamics,
            DynamicsAxes = motion.Axes,
            TimeStep = source.Constant("time_step"),
            Cost = source.Formulas.Compile<RunningCost>([root.Required("cost")], source.State, motion.Names),
            DiscountRate = source.Formulas.Constant(root.Required("discount_rate")),
            Boundary = source.Field("boundary"),
        };
    }

    public static MinimumTimeProblem ReadMinimumTime(TomlValue root, NodeOverride nodes)
    {
        var source = new ProblemSource(root, nodes, MinimumTimeKeys, AxisKeys);
        Motion motion = ReadMotion(source);
        return new MinimumTimeProblem
        {
            Grid = source.Grid,
            Controls = motion.Controls,
            Opponent = motion.Opponent,
            Dynamics = motion.Dynamics,
            DynamicsAxes = motion.Axes,
            TimeStep = source.Constant("time_step"),
            Target = new ControlRegion(source, root.Required("target")).Contains,
            Obstacle = root.Optional("obstacle") is { } obstacle ? new ControlRegion(source, obstacle).Contains : null,
            KruzhkovRate = source.Constant("kruzhkov_rate"),
        };
    }

    private static Motion ReadMotion(ProblemSource source)
    {
        ControlSet controls = source.Controls("control");
        ControlSet opponent = source.Controls("opponent");
        string[] names = [.. controls.Names, .. opponent.Names];
        TomlValue[] rates = [.. source.Axes.Select(axis => axis.Required("rate"))];
        Dynamics dynamics = source.Formulas.Compile<Dynamics>(rates, source.State, names);
        HashSet<string> used = source.Formulas.NamesIn(rates);
        int[] axes = [.. Enumerable.Range(0, rates.Length).Where(k => used.Contains(source.State[k]))];
        return new Motion(controls, opponent, names, dynamics, axes);
    }

    /// <summary>Both players' controls and their names, the dynamics, and the axes on which those depend.</summary>
    private sealed record Motion(ControlSet Controls, ControlSet Opponent, string[] Names, Dynamics Dynamics, int[] Axes);
}
