using StochasticGames.Formats.Toml;
using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// Reads a mean field game. Every axis is periodic. Without a horizon the game is ergodic, and has none of the three
/// keys that follow the horizon here.
/// <code>
/// kind = "mean-field"
/// nodes = 100
/// viscosity = 0.05
/// hamiltonian = { exponent = 2, weight = "1 / (1 + m)" }
/// coupling = "m + sin(2 * pi * x)"
/// state.x = { from = 0, to = 1 }
/// horizon = 1
/// steps = 50
/// initial_density = 1
/// terminal_cost = "(x - 0.5)^2"
/// </code>
/// </summary>
internal static class MeanFieldFile
{
    private const string Density = "m";

    /// <summary>The density's convolution with the kernel.</summary>
    private const string SmoothedDensity = "km";

    private const double DefaultExponent = 2;

    private static readonly string[] Keys =
    [
        "viscosity",
        "hamiltonian",
        "coupling",
        "strength",
        "kernel",
        "max_speed",
        "horizon",
    ];
    private static readonly string[] HorizonKeys = ["steps", "initial_density", "terminal_cost"];

    public static MeanFieldProblem Read(TomlValue root, NodeOverride nodes)
    {
        var source = new ProblemSource(root, nodes, [.. Keys, .. HorizonKeys], axisKeys: [], periodic: true);
        source.Formulas.Reserve(Density, source.Axes);
        source.Formulas.Reserve(SmoothedDensity, source.Axes);

        TomlValue? hamiltonian = root.Optional("hamiltonian");
        hamiltonian?.AllowOnly("exponent", "truncation", "lipschitz", "weight");
        var problem = new MeanFieldProblem
        {
            Grid = source.Grid,
            Viscosity = source.Formulas.Constant(root.Required("viscosity")),
            Hamiltonian = hamiltonian?.Placed(() => ReadHamiltonian(source, hamiltonian))
                ?? Hamiltonian.Power(DefaultExponent),
            Weight = ReadWeight(source, hamiltonian?.Optional("weight")),
            Coupling = ReadCost(source, "coupling"),
            Strength = source.Constant("strength") ?? 1,
            Kernel = source.Field("kernel"),
            MaxSpeed = source.Constant("max_speed") ?? double.PositiveInfinity,
            Horizon = ReadHorizon(source),
        };
        if (problem.Fault is { } fault)
        {
            // A fault begins with its key in quotes.
            string key = fault.Split('\'')[1];
            TomlValue place = root.Optional(key) ?? root;
            throw place.Refusal(fault);
        }

        return problem;
    }

    private static Hamiltonian ReadHamiltonian(ProblemSource source, TomlValue table)
    {
        TomlValue? exponent = table.Optional("exponent");
        TomlValue? truncation = table.Optional("truncation");
        if (!table.HasFlag("lipschitz"))
        {
            double power = exponent is null ? DefaultExponent : source.Formulas.Constant(exponent);
            double limit = truncation is null ? double.PositiveInfinity : source.Formulas.Constant(truncation);
            return Hamiltonian.Power(power, limit);
        }

        if ((exponent ?? truncation) is { } extra)
        {
            throw extra.Refusal($"'lipschitz' is sqrt(1 + |p|^2) - 1, which has no {Wording.Quote(extra.Key)}");
        }

        return Hamiltonian.Lipschitz;
    }

    private static Mobility ReadWeight(ProblemSource source, TomlValue? formula)
    {
        if (formula is null)
        {
            return (_, _) => 1;
        }

        return source.Formulas.Compile<Mobility>([formula], source.State, [Density]);
    }

    private static Horizon? ReadHorizon(ProblemSource source)
    {
        if (source.Constant("horizon") is not { } length)
        {
            RefuseHorizonKeys(source.Root);
            return null;
        }

        int steps = source.Formulas.Count(source.Root.Required("steps"));
        Field initialDensity = source.Field(source.Root.Required("initial_density"));
        return new Horizon(length, steps, initialDensity) { TerminalCost = ReadCost(source, "terminal_cost") };
    }

    private static void RefuseHorizonKeys(TomlValue root)
    {
        foreach (string key in HorizonKeys)
        {
            if (root.Optional(key) is { } stray)
            {
                throw stray.Refusal($"{Wording.Quote(stray.Key)} needs a 'horizon'");
            }
        }
    }

    /// <summary>A cost that is absent is 0.</summary>
    private static CrowdCost ReadCost(ProblemSource source, string key)
    {
        TomlValue? formula = source.Root.Optional(key);
        bool hasKernel = source.Root.Optional("kernel") is not null;
        if (formula is not null && !hasKernel && source.Formulas.NamesIn([formula]).Contains(SmoothedDensity))
        {
            throw formula.Refusal($"'{key}' uses km, which needs a 'kernel'");
        }

        return source.Formulas.Compile<CrowdCost>([formula], source.State, [Density], [SmoothedDensity]);
    }
}
