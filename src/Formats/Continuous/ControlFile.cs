using StochasticGames.Control;
using StochasticGames.Formats.Toml;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// Reads a control problem. Each axis has its rate of change, and the keys of <see cref="ProblemSource"/>.
/// <code>
/// kind = "minimum-time"       # or "control", with a cost and a discount_rate or a horizon in place of the target
/// nodes = 41
/// target = "abs(x) &lt; 0.1"
/// state.x = { from = -1, to = 1, rate = "a + b" }
/// control.a = { values = [-1, 1] }
/// opponent.b = { values = [-0.5, 0.5] }    # optional
/// </code>
/// </summary>
internal static class ControlFile
{
    private static readonly string[] CostKeys = ["discount_rate", "time_step", "cost", "boundary", "control"];
    private static readonly string[] MinimumTimeKeys = ["time_step", "target", "obstacle", "kruzhkov_rate", "control"];
    private static readonly string[] AxisKeys = ["rate", "periodic"];

    public static ControlProblem ReadCost(TomlValue root, NodeOverride nodes)
    {
        string[] freeKeys = [ControlMotion.OpponentKey, .. TimeSource.Keys, .. ControlHorizonFile.StopKeys];
        var source = new ProblemSource(root, nodes, CostKeys, AxisKeys, freeKeys: freeKeys);
        var time = new TimeSource(source);
        var motion = new ControlMotion(source);
        if (time.Horizon is not null)
        {
            return new ControlHorizonFile(source, time, motion).Read();
        }

        ControlHorizonFile.RefuseStops(root);
        return new InfiniteHorizonProblem
        {
            Grid = source.Grid,
            Controls = motion.Controls,
            Opponent = motion.Opponent,
            Dynamics = motion.Dynamics(),
            DynamicsAxes = motion.Axes(),
            TimeStep = source.Constant("time_step"),
            Cost = source.Formulas.Compile<RunningCost>([root.Required("cost")], source.State, motion.Names),
            DiscountRate = source.Formulas.Constant(root.Required("discount_rate")),
            Boundary = source.Field("boundary"),
        };
    }

    public static MinimumTimeProblem ReadMinimumTime(TomlValue root, NodeOverride nodes)
    {
        var source = new ProblemSource(root, nodes, MinimumTimeKeys, AxisKeys, freeKeys: [ControlMotion.OpponentKey]);
        var motion = new ControlMotion(source);
        return new MinimumTimeProblem
        {
            Grid = source.Grid,
            Controls = motion.Controls,
            Opponent = motion.Opponent,
            Dynamics = motion.Dynamics(),
            DynamicsAxes = motion.Axes(),
            TimeStep = source.Constant("time_step"),
            Target = new ControlRegion(source, root.Required("target")).Contains,
            Obstacle = root.Optional("obstacle") is { } obstacle ? new ControlRegion(source, obstacle).Contains : null,
            KruzhkovRate = source.Constant("kruzhkov_rate"),
        };
    }
}
