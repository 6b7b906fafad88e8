using StochasticGames.Formats.Toml;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// Reads an Isaacs equation. Each continuous axis has its diffusion and drift, and the keys of
/// <see cref="ProblemSource"/>. The file may have those of <see cref="TimeSource"/>.
/// <code>
/// kind = "isaacs"
/// nodes = 65
/// reward = "x + b^2"
/// boundary = 0
/// state.x = { from = 0, to = 1, diffusion = 1, drift = "a + b", cross = { y = 0.5 } }
/// state.y = { from = 0, to = 1, diffusion = "z", ends = ["reflect", "value"] }
/// state.z = { values = [1, 2], rates = [[0, 0.1], [0.2, 0]] }
/// max.a = { values = [-1, 1] }
/// min.b = { from = -1, to = 1, points = 11 }
/// </code>
/// </summary>
internal sealed class IsaacsFile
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
    private static readonly string[] AxisKeys = ["diffusion", "drift", "cross", "ends", "periodic", "values", "rates"];

    private readonly TomlValue root;
    private readonly ProblemSource source;
    private readonly TimeSource time;

    private IsaacsFile(TomlValue root, NodeOverride nodes)
    {
        this.root = root;
        source = new ProblemSource(root, nodes, Keys, AxisKeys, freeKeys: TimeSource.Keys);
        time = new TimeSource(source);
    }

    /// <summary>At the point x and the time t, with MAX's control a and MIN's control b.</summary>
    private delegate void Formulas(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        double t,
        Span<double> results
    );

    public static IsaacsProblem Read(TomlValue root, NodeOverride nodes) => new IsaacsFile(root, nodes).Read();

    private IsaacsProblem Read()
    {
        ControlSet max = source.Controls("max");
        ControlSet min = source.Controls("min");

        // In the order in which a problem's coefficients are stored. One that is absent is 0.
        TomlValue?[] terms =
        [
            .. source.Axes.Select(axis => axis.Optional("diffusion")),
            .. source.Axes.Select(axis => axis.Optional("drift")),
            root.Optional("discount_rate"),
            root.Optional("reward"),
        ];
        OrderedDictionary<AxisPair, TomlValue> crossTerms = CrossTerms();
        Formulas coefficients = Compile(terms);
        Formulas? cross = crossTerms.Count > 0 ? Compile([.. crossTerms.Values]) : null;
        var rates = new RatesTable(source, time);
        if (source.Grid.HasBoundary)
        {
            root.Required("boundary");
        }

        Func<double, Field>? boundary = time.Field("boundary");
        Func<double, Field>? maxStop = time.Field("max_stop");
        Func<double, Field>? minStop = time.Field("min_stop");
        var timeless = new IsaacsProblem
        {
            Grid = source.Grid,
            Dynamics = DynamicsAt(0),
            Scheme = root.Optional("scheme")?.Keyword<Scheme>() ?? Scheme.Upwind,
            MaxControls = max,
            MinControls = min,
            MaxDriftRadius = source.Constant("max_drift_radius") ?? 0,
            MinDriftCost = source.Constant("min_drift_cost") ?? double.PositiveInfinity,
            CorrelatedAxes = [.. crossTerms.Keys],
            Horizon = time.Horizon,
        };
        TomlValue?[] fields = [root.Optional("boundary"), root.Optional("max_stop"), root.Optional("min_stop")];
        bool usesTime = time.IsUsedIn([.. terms, .. crossTerms.Values, .. fields, .. rates.Formulas]);
        return At(0) with { AtTime = usesTime ? At : null };

        Formulas Compile(TomlValue?[] formulas) =>
            source.Formulas.Compile<Formulas>(formulas, source.State, max.Names, min.Names, time.Names);

        IsaacsDynamics DynamicsAt(double t) =>
            (x, a, b, c) =>
            {
                coefficients(x, a, b, t, c.All);
                cross?.Invoke(x, a, b, t, c.Cross);
            };

        IsaacsProblem At(double t) =>
            timeless with
            {
                Dynamics = DynamicsAt(t),
                Boundary = boundary?.Invoke(t) ?? timeless.Boundary,
                MaxStop = maxStop?.Invoke(t),
                MinStop = minStop?.Invoke(t),
                JumpRates = rates.At(t),
            };
    }

    private OrderedDictionary<AxisPair, TomlValue> CrossTerms()
    {
        OrderedDictionary<AxisPair, TomlValue> terms = [];
        foreach (int first in source.Grid.ContinuousAxes)
        {
            foreach (TomlValue term in source.Axes[first].Optional("cross")?.Entries() ?? [])
            {
                int second = Array.IndexOf(source.State, term.Key);
                string other = Wording.Quote(term.Key);
                if (second == first || !source.Grid.ContinuousAxes.Contains(second))
                {
                    throw term.Refusal($"'cross' must name another continuous axis, and {other} is none");
                }

                if (terms.ContainsKey(new AxisPair(second, first)))
                {
                    throw term.Refusal($"'cross' is given at {other} too; give the whole term once, at either axis");
                }

                terms.Add(new AxisPair(first, second), term);
            }
        }

        return terms;
    }
}
