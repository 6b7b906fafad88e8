using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// A small mean field game whose coupling rises with the density, weakly enough for policy iteration.
/// </summary>
/// <param name="Nodes">On each axis.</param>
/// <param name="Steps">The time steps; null for the ergodic game.</param>
/// <param name="Exponent">γ of H = w|p|ᵞ; null for the Lipschitz Hamiltonian.</param>
/// <param name="Parts">What the game has besides a local coupling.</param>
/// <param name="Seed">The phase of the potential and of the other waves.</param>
internal sealed record MeanFieldSample(
    int[] Nodes,
    int? Steps,
    double? Exponent,
    MeanFieldSample.Extras Parts,
    int Seed
)
{
    private const double TruncatedAt = 0.3;
    private const double BoundedSpeed = 0.2;
    private const double HorizonLength = 0.7;

    /// <summary>The first axis has the period 1. This one differs, so that mixing up the axes shows.</summary>
    private const double SecondPeriod = 1.5;

    private const int LeastNodes = 3;
    private const int LeastSteps = 2;
    private const int LargestSeed = 9999;

    /// <summary>So many sets of <see cref="Unknowns"/> per seed are kept apart from those of the next seed.</summary>
    private const int SetsOfUnknowns = 8;

    [Flags]
    internal enum Extras
    {
        None = 0,

        /// <summary>The power follows its tangent, as in Remark 2.4.</summary>
        Truncated = 1,

        /// <summary>The policy has a bound R.</summary>
        Bounded = 2,

        /// <summary>The Hamiltonian's weight falls with m.</summary>
        Congestion = 4,

        /// <summary>The costs have a nonlocal term, as in Remark 3.3.</summary>
        Kernel = 8,

        /// <summary>The terminal cost rises with m, as in Remark 3.5.</summary>
        TerminalCrowding = 16,

        /// <summary>The Hamiltonian's weight depends on x, as in Remark 3.4.</summary>
        Terrain = 32,

        All = Truncated | Bounded | Congestion | Kernel | TerminalCrowding | Terrain,
    }

    /// <summary>Each function of x has a wave of its own.</summary>
    private enum WaveOf
    {
        Weight,
        Potential,
        Kernel,
        InitialDensity,
        TerminalCost,
    }

    public static Arbitrary<MeanFieldSample> Any { get; } = Arb.From(Generate(), sample => sample.Shrink());

    /// <summary>The factor of the terms by which the costs rise with the density.</summary>
    public double Strength { get; init; } = 0.15;

    public double Viscosity { get; init; } = 0.4;

    public bool IsErgodic => Steps is null;

    /// <summary>The Hamiltonian in closed form, for the laws' own use.</summary>
    public MeanFieldProfile Profile => new(Exponent, Truncation);

    private double Truncation => Has(Extras.Truncated) ? TruncatedAt : double.PositiveInfinity;

    private double TerrainHeight => Has(Extras.Terrain) ? 0.3 : 0;

    private double Congestion => Has(Extras.Congestion) ? 0.3 : 0;

    private double TerminalCrowding => Has(Extras.TerminalCrowding) ? 0.1 * Strength : 0;

    private Grid Grid =>
        new(Nodes.Select((nodes, k) => new Axis($"x{k}", 0, k == 0 ? 1 : SecondPeriod, nodes, Periodic: true)));

    public bool Has(Extras part) => Parts.HasFlag(part);

    public MeanFieldSample Without(Extras parts) => this with { Parts = Parts & ~parts };

    /// <summary>The game, which a failing law shows and saves as a file.</summary>
    public MeanFieldProblem Problem()
    {
        var problem = new MeanFieldProblem
        {
            Grid = Grid,
            Viscosity = Viscosity,
            Hamiltonian = Exponent is { } gamma ? Hamiltonian.Power(gamma, Truncation) : Hamiltonian.Lipschitz,
            Weight = (x, m) => (0.6 + (TerrainHeight * Wave(WaveOf.Weight, x))) / (1 + (Congestion * m)),
            Coupling = (x, m, km) => (3 * Wave(WaveOf.Potential, x)) + (Strength * ((m * m) + km)),
            Kernel = Has(Extras.Kernel) ? Kernel : null,
            MaxSpeed = Has(Extras.Bounded) ? BoundedSpeed : double.PositiveInfinity,
            Horizon = Steps is { } steps ? HorizonOf(steps) : null,
        };
        return Exhibits.Note(problem, ".toml", ToString);
    }

    /// <summary>A smooth vector field, as a first policy other than standing still.</summary>
    public Field[] FirstPolicy()
    {
        return [.. Enumerable.Range(0, Nodes.Length).Select(Component)];

        Field Component(int axis) => x => 0.25 * Waves.At(Seed, axis, x);
    }

    /// <summary>Rough unknowns with slopes below 1 and a positive density: another set for each number.</summary>
    public double[] Unknowns(int number)
    {
        var random = new Random((Seed * SetsOfUnknowns) + number);
        int entries = (Steps ?? 1) * Nodes.Aggregate((product, nodes) => product * nodes);
        double[] u = [.. Enumerable.Range(0, entries).Select(_ => random.NextDouble() / Nodes.Max())];
        double[] m = [.. Enumerable.Range(0, entries).Select(_ => 0.2 + random.NextDouble())];
        double lambda = IsErgodic ? random.NextDouble() : 0;
        return new MeanFieldUnknowns(u, m, lambda).ToVector();
    }

    /// <summary>The problem as a file.</summary>
    public override string ToString() => GameKeys() + HamiltonianKeys() + HorizonKeys() + Toml.State(Grid, _ => $"");

    private static Gen<MeanFieldSample> Generate()
    {
        Gen<int[]> circle = Gen.Elements(3, 4, 7, 16, 27, 53).ArrayOf(1);
        Gen<int[]> torus = Gen.Elements(3, 4, 5, 9).ArrayOf(2);
        return from nodes in Gen.OneOf(circle, torus)
            from steps in Turns.Among<int?>("steps", [null, null, 2, 3, 5])
            from exponent in Turns.Among<double?>("exponent", [null, 1.7, 2, 2, 3])
            from parts in Gen.Choose((int)Extras.None, (int)Extras.All)
            from seed in Gen.Choose(0, LargestSeed)
            select new MeanFieldSample(nodes, steps, exponent, (Extras)parts, seed);
    }

    private static IEnumerable<int> FewerNodes(int nodes) => nodes > LeastNodes ? [LeastNodes, nodes - 1] : [];

    private IEnumerable<MeanFieldSample> Shrink() => Simplified().Where(simpler => simpler.ToString() != ToString());

    private IEnumerable<MeanFieldSample> Simplified()
    {
        foreach (int[] nodes in Nodes.Shorter().Concat(Nodes.Simpler(FewerNodes)))
        {
            yield return this with
            {
                Nodes = nodes,
            };
        }

        if (!IsErgodic)
        {
            yield return this with
            {
                Steps = null,
            };
            yield return this with
            {
                Steps = LeastSteps,
            };
        }

        yield return this with
        {
            Exponent = 2,
        };
        foreach (Extras part in Enum.GetValues<Extras>())
        {
            yield return Without(part);
        }
    }

    /// <summary>Not even, so that a correlation differs from the convolution.</summary>
    private double Kernel(ReadOnlySpan<double> z) => 1 + double.CosPi(2 * z[0]) + (0.3 * Wave(WaveOf.Kernel, z));

    /// <summary>The initial density vanishes in places.</summary>
    private Horizon HorizonOf(int steps) =>
        new(HorizonLength, steps, x => Math.Max(0, 0.7 + Wave(WaveOf.InitialDensity, x)))
        {
            TerminalCost = (x, m, km) => (0.3 * Wave(WaveOf.TerminalCost, x)) + (TerminalCrowding * (m + km)),
        };

    /// <summary>Periodic, and without a symmetry that would tie two nodes.</summary>
    private double Wave(WaveOf function, ReadOnlySpan<double> x)
    {
        int number = (int)function;
        double firstAngle = 2 * Math.PI * x[0];
        double secondAngle = x.Length > 1 ? 2 * Math.PI * x[1] / SecondPeriod : 0;
        double slow = Math.Sin(firstAngle + Seed + number);
        double fast = Math.Sin((2 * firstAngle) + secondAngle + (1.7 * Seed) + (3 * number));
        return (0.6 * slow) + (0.4 * fast);
    }

    private string WaveFormula(WaveOf function)
    {
        int number = (int)function;
        string secondAngle = Nodes.Length > 1 ? $"2 * pi * x1 / {Wording.Number(SecondPeriod)} + " : "";
        string slow = $"sin(2 * pi * x0 + {Seed + number})";
        string fast = $"sin(4 * pi * x0 + {secondAngle}1.7 * {Seed} + {3 * number})";
        return $"(0.6 * {slow} + 0.4 * {fast})";
    }

    private string GameKeys()
    {
        int kernelFactor = Has(Extras.Kernel) ? 1 : 0;
        string keys = Toml.Keys(
            ("kind", $"mean-field"),
            ("viscosity", $"{Viscosity}"),
            ("hamiltonian.weight", $"(0.6 + {TerrainHeight} * {WaveFormula(WaveOf.Weight)}) / (1 + {Congestion} * m)"),
            ("coupling", $"3 * {WaveFormula(WaveOf.Potential)} + {Strength} * (m^2 + km)"),
            ("kernel", $"{kernelFactor} * (1 + cos(2 * pi * x0) + 0.3 * {WaveFormula(WaveOf.Kernel)})")
        );
        return Has(Extras.Bounded) ? keys + Toml.Keys(("max_speed", $"{BoundedSpeed}")) : keys;
    }

    private string HamiltonianKeys()
    {
        if (Exponent is null)
        {
            return "hamiltonian.lipschitz = true\n";
        }

        string keys = Toml.Keys(("hamiltonian.exponent", $"{Exponent}"));
        return Has(Extras.Truncated) ? keys + Toml.Keys(("hamiltonian.truncation", $"{TruncatedAt}")) : keys;
    }

    private string HorizonKeys()
    {
        if (IsErgodic)
        {
            return "";
        }

        return Toml.Keys(
            ("horizon", $"{HorizonLength}"),
            ("steps", $"{Steps}"),
            ("initial_density", $"max(0, 0.7 + {WaveFormula(WaveOf.InitialDensity)})"),
            ("terminal_cost", $"0.3 * {WaveFormula(WaveOf.TerminalCost)} + {TerminalCrowding} * (m + km)")
        );
    }
}
