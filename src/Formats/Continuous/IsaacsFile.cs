using StochasticGames.Formats.Toml;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// Reads an Isaacs equation. Each axis has its diffusion and drift, and the keys of <see cref="ProblemSource"/>.
/// <code>
/// kind = "isaacs"
/// nodes = 65
/// reward = "x + b^2"
/// boundary = 0
/// state.x = { from = 0, to = 1, diffusion = 1, drift = "a + b" }
/// max.a = { values = [-1, 1] }
/// min.b = { from = -1, to = 1, points = 11 }
/// </code>
/// </summary>
internal static class IsaacsFile
{
    private static readonly string[] Keys =
    [
        "discount_rate",
        "scheme",
        "reward",
        "boundary",
        "max_drift_radius",
        "min_drift_cost",
        "max_stop",
        "min_stop",
        "max",
        "min",
    ];
    private static readonly string[] AxisKeys = ["diffusion", "drift"];

    /// <summary>At the point x, with MAX's control a and MIN's control b.</summary>
    private delegate void AllCoefficients(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        Span<double> all
    );

    public static IsaacsProblem Read(TomlValue root, NodeOverride nodes)
    {
        var source = new ProblemSource(root, nodes, Keys, AxisKeys);
        ControlSet max = source.Controls("max");
        ControlSet min = source.Controls("min");

        // In the order in which a problem's coefficients are stored. One that is absent is 0.
        TomlValue?[] formulas =
        [
            .. source.Axes.Select(axis => axis.Optional("diffusion")),
            .. source.Axes.Select(axis => axis.Optional("drift")),
            root.Optional("discount_rate"),
            root.Optional("reward"),
        ];
        AllCoefficients coefficients = source.Formulas.Compile<AllCoefficients>(
            formulas,
            source.State,
            max.Names,
            min.Names
        );
        return new IsaacsProblem
        {
            Grid = source.Grid,
            Dynamics = (x, a, b, c) => coefficients(x, a, b, c.All),
            Boundary = source.Field(root.Required("boundary")),
            Scheme = root.Optional("scheme")?.Keyword<Scheme>() ?? Scheme.Upwind,
            MaxControls = max,
            MinControls = min,
            MaxDriftRadius = source.Constant("max_drift_radius") ?? 0,
            MinDriftCost = source.Constant("min_drift_cost") ?? double.PositiveInfinity,
            MaxStop = source.Field("max_stop"),
            MinStop = source.Field("min_stop"),
        };
    }
}
