using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// A small mean field game whose coupling rises with m, with little viscosity, wells and costly walls.
/// </summary>
/// <param name="Nodes">On each axis.</param>
/// <param name="Steps">The time steps; null for the ergodic game.</param>
/// <param name="Crowding">How the cost rises with m.</param>
/// <param name="Motion">The Hamiltonian.</param>
/// <param name="Walls">How many there are across the first axis. In two dimensions the first has a door.</param>
/// <param name="Seed">Gives the sizes of the viscosity and of the costs, and their places.</param>
internal sealed record SteepGameSample(
    int[] Nodes,
    int? Steps,
    SteepGameSample.Rise Crowding,
    SteepGameSample.Profile Motion,
    int Walls,
    int Seed
)
{
    private const double WallHalfWidth = 0.07;
    private const double WallSpacing = 0.45;
    private const double DoorHalfWidth = 0.15;
    private const double HorizonLength = 1.5;
    private const double TerminalPull = 10;
    private const double TerminalPlace = 0.8;

    /// <summary>The crowd starts left of this, and nobody is elsewhere.</summary>
    private const double EndOfStart = 0.3;

    /// <summary>Where the power is truncated, and the bound on the speed.</summary>
    private const double Limit = 3;

    internal enum Rise
    {
        Linear,
        FifthPower,
        Root,
        Logarithm,
        Saturating,
    }

    internal enum Profile
    {
        Quadratic,
        Subquadratic,
        Cubic,
        Lipschitz,
        Truncated,
        Bounded,
        Congested,
    }

    public static Arbitrary<SteepGameSample> Any { get; } = Arb.From(Generate(), sample => sample.Shrink());

    private double Viscosity => Magnitude(draw: 0, least: 2e-3, most: 0.2);

    private double Strength => Magnitude(draw: 1, least: 0.3, most: 100);

    private double WallHeight => Magnitude(draw: 2, least: 1e2, most: 1e6);

    private double WellDepth => Magnitude(draw: 3, least: 0.3, most: 30);

    private double FirstWall => Magnitude(draw: 4, least: 0.1, most: 0.4);

    private double Exponent =>
        Motion switch
        {
            Profile.Subquadratic => 1.5,
            Profile.Cubic => 3,
            _ => 2,
        };

    private Grid Grid => new(Nodes.Select((nodes, k) => new Axis($"x{k}", 0, 1, nodes, Periodic: true)));

    /// <summary>The game, which a failing law shows and saves as a file.</summary>
    public MeanFieldProblem Problem()
    {
        double truncation = Motion == Profile.Truncated ? Limit : double.PositiveInfinity;
        double strength = Strength;
        Field potential = Potential();
        var problem = new MeanFieldProblem
        {
            Grid = Grid,
            Viscosity = Viscosity,
            Hamiltonian = Motion == Profile.Lipschitz ? Hamiltonian.Lipschitz : Hamiltonian.Power(Exponent, truncation),
            Weight = (_, m) => Motion == Profile.Congested ? 1 / (1 + m) : 1,
            MaxSpeed = Motion == Profile.Bounded ? Limit : double.PositiveInfinity,
            Coupling = (x, m, _) => potential(x) + (strength * CostOf(m)),
            Horizon = Steps is { } steps ? HorizonOf(steps) : null,
        };
        return Exhibits.Note(problem, ".toml", ToString);
    }

    /// <summary>The problem as a file.</summary>
    public override string ToString()
    {
        string last = $"x{Nodes.Length - 1}";
        FormattableString wells = $"{WellDepth} * (sin(4 * pi * x0 + 1) + cos(2 * pi * {last}) / 2)";
        FormattableString door = $"{(Nodes.Length > 1 ? 1 : 0)} and abs({last} - 0.5) < {DoorHalfWidth}";
        FormattableString first = $"if({door}, 0, {Walls} > 0 and abs(x0 - {FirstWall}) < {WallHalfWidth})";
        FormattableString second = $"({Walls} > 1 and abs(x0 - {FirstWall + WallSpacing}) < {WallHalfWidth})";
        bool isLipschitz = Motion == Profile.Lipschitz;
        string game = Toml.Keys(
            ("kind", $"mean-field"),
            ("viscosity", $"{Viscosity}"),
            ("coupling", $"{wells} + {WallHeight} * ({first} + {second}) + {Strength} * {CostFormula()}"),
            ("max_speed", Only(Motion == Profile.Bounded, $"{Limit}")),
            ("hamiltonian.exponent", Only(!isLipschitz, $"{Exponent}")),
            ("hamiltonian.truncation", Only(Motion == Profile.Truncated, $"{Limit}")),
            ("hamiltonian.weight", Only(Motion == Profile.Congested, $"1 / (1 + m)")),
            ("horizon", Only(Steps is not null, $"{HorizonLength}")),
            ("steps", Only(Steps is not null, $"{Steps}")),
            ("initial_density", Only(Steps is not null, $"x0 < {EndOfStart}")),
            ("terminal_cost", Only(Steps is not null, $"{TerminalPull} * (x0 - {TerminalPlace})^2"))
        );
        return game + (isLipschitz ? "hamiltonian.lipschitz = true\n" : "") + Toml.State(Grid, _ => $"");

        static FormattableString? Only(bool isUsed, FormattableString formula) => isUsed ? formula : null;
    }

    private static Gen<SteepGameSample> Generate() =>
        from nodes in Turns.Among<int[]>(
            "nodes",
            [
                [17],
                [30],
                [47],
                [8, 7],
            ]
        )
        from steps in Turns.Among<int?>("steps", [null, null, 3, 5])
        from crowding in Turns.Among("crowding", Enum.GetValues<Rise>())
        from motion in Turns.Among("motion", Enum.GetValues<Profile>())
        from walls in Turns.Among("walls", 0, 1, 2, 2)
        from seed in GameGenerator.Salts
        select new SteepGameSample(nodes, steps, crowding, motion, walls, seed);

    private static Horizon HorizonOf(int steps) =>
        new(HorizonLength, steps, x => x[0] < EndOfStart ? 1 : 0)
        {
            TerminalCost = (x, _, _) => TerminalPull * (x[0] - TerminalPlace) * (x[0] - TerminalPlace),
        };

    private IEnumerable<SteepGameSample> Shrink()
    {
        SteepGameSample[] plainer =
        [
            this with
            {
                Steps = null,
            },
            this with
            {
                Crowding = Rise.Linear,
            },
            this with
            {
                Motion = Profile.Quadratic,
            },
            this with
            {
                Walls = Math.Max(0, Walls - 1),
            },
        ];
        return plainer.Where(sample => sample != this);
    }

    /// <summary>Evenly spread on a logarithmic scale.</summary>
    private double Magnitude(int draw, double least, double most)
    {
        var random = new Random(Seed);
        double share = Enumerable.Range(0, draw + 1).Select(_ => random.NextDouble()).ToArray()[draw];
        return least * Math.Pow(most / least, share);
    }

    /// <summary>Two unequal wells along the first axis, and the walls.</summary>
    private Field Potential()
    {
        double depth = WellDepth;
        double height = WallHeight;
        double place = FirstWall;
        return x =>
        {
            double wells = depth * (Math.Sin((4 * Math.PI * x[0]) + 1) + (Math.Cos(2 * Math.PI * x[^1]) / 2));
            bool isDoor = x.Length > 1 && Math.Abs(x[1] - 0.5) < DoorHalfWidth;
            bool isFirst = Walls > 0 && !isDoor && Math.Abs(x[0] - place) < WallHalfWidth;
            bool isSecond = Walls > 1 && Math.Abs(x[0] - (place + WallSpacing)) < WallHalfWidth;
            return isFirst || isSecond ? wells + height : wells;
        };
    }

    private double CostOf(double m) =>
        Crowding switch
        {
            Rise.FifthPower => Math.Pow(m, 5),
            Rise.Root => Math.Sqrt(m),
            Rise.Logarithm => Math.Log(m),
            Rise.Saturating => m / (1 + m),
            _ => m,
        };

    private string CostFormula() =>
        Crowding switch
        {
            Rise.FifthPower => "m^5",
            Rise.Root => "sqrt(m)",
            Rise.Logarithm => "log(m)",
            Rise.Saturating => "(m / (1 + m))",
            _ => "m",
        };
}
