using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Verification.Samples;

/// <summary>What a generated control problem asks for.</summary>
internal enum ControlGoal
{
    /// <summary>The least discounted cost, with a value given on the box's surface.</summary>
    Boundary,

    /// <summary>The least discounted cost of a state that stays in the box.</summary>
    StateConstraint,

    MinimumTime,
}

/// <summary>
/// A small control problem with smooth random dynamics, whose feet may land several cells away or outside the box.
/// </summary>
internal sealed record ControlSample
{
    /// <summary>λ, or the μ of the Kruzhkov variable.</summary>
    public const double Rate = 1.5;

    // Each of the problem's functions is a wave with a number of its own. Axis k moves by wave k + ControlShift · a.
    private const double ControlShift = 2.3;
    private const int CostWave = 7;
    private const int BoundaryWave = 8;
    private const int ObstacleWave = 9;

    // An opponent adds a weaker wave to each speed and to the cost, whose number is ReplyShift · (b + 1) further on.
    private const double ReplyShift = 0.71;
    private const double Push = 0.35;

    /// <summary>The obstacle is where its wave is above this, which is about a quarter of the box.</summary>
    private const double ObstacleHeight = 0.7;

    /// <summary>Each axis is this much longer than the one before, so that no two have the same step.</summary>
    private const double Lengthening = 0.2;

    /// <summary>One axis in so many has whole speeds.</summary>
    private const int WholeSpeedPeriod = 4;

    /// <summary>Past two vectors of four, and few enough for the oracle to try every pair.</summary>
    private const int MostControlsInAGame = 9;

    public static Arbitrary<ControlSample> Any { get; } = Arb.From(Generator(), sample => sample.Simpler());

    /// <summary>
    /// The same with an opponent, whose effect depends on the control, so that the order of play matters.
    /// </summary>
    public static Arbitrary<ControlSample> Games { get; } =
        Arb.From(
            from sample in Any.Generator
            from replies in Turns.Among("replies", 2, 2, 3, 5)
            select sample with
            {
                Replies = replies,
                Controls = Math.Min(sample.Controls, MostControlsInAGame),
            },
            sample => sample.Simpler()
        );

    public required ControlGoal Goal { get; init; }

    public required int Dimension { get; init; }

    /// <summary>Along each axis but <see cref="FinerAxis"/>.</summary>
    public required int Nodes { get; init; }

    public required int Controls { get; init; }

    /// <summary>The opponent's controls; 0 if there is none.</summary>
    public int Replies { get; init; }

    /// <summary>The length of the longest step, in cells.</summary>
    public required double Courant { get; init; }

    /// <summary>Picks the waves.</summary>
    public required int Seed { get; init; }

    /// <summary>The axis that has one node more, so that a mix-up of axes shows.</summary>
    public int FinerAxis { get; init; }

    public int? PeriodicAxis { get; init; }

    /// <summary>
    /// On this axis and every fourth after it the speed is exactly 0 or ±1, so that feet fall on nodes.
    /// </summary>
    public int WholeSpeedAxis { get; init; }

    /// <summary>Whether the dynamics are the same at every point.</summary>
    public bool Uniform { get; init; }

    public bool CostDependsOnControl { get; init; }

    /// <summary>For minimum time.</summary>
    public bool HasObstacle { get; init; }

    /// <summary>The target is a line of nodes, which is this share of the way along the first axis.</summary>
    public double TargetPlace { get; init; }

    private Grid Grid => new(Enumerable.Range(0, Dimension).Select(AxisNumber));

    private double TargetCoordinate
    {
        get
        {
            Axis first = AxisNumber(0);
            return first[(int)(TargetPlace * first.Nodes)];
        }
    }

    public ControlProblem Problem()
    {
        ControlProblem problem = Goal == ControlGoal.MinimumTime ? MinimumTimeProblem() : InfiniteHorizonProblem();
        problem = problem with
        {
            Opponent = Replies > 0 ? Numbered.Controls("b", Replies) : ControlSet.None,
            DynamicsAxes = Uniform ? [] : null,
            TimeStep = Courant * problem.Grid.Step,
        };
        return Exhibits.Note(problem, ".toml", ToString);
    }

    /// <summary>A random number for each node, between 0 and 1 as the Kruzhkov variable must be.</summary>
    public double[] Values(Grid grid, int draw)
    {
        var random = new Random(Seed + draw);
        return grid.Tabulate(_ => random.NextDouble());
    }

    /// <summary>The problem as a file.</summary>
    public override string ToString()
    {
        string goal = Goal == ControlGoal.MinimumTime ? MinimumTimeKeys() : InfiniteHorizonKeys();
        string timeStep = Toml.Key("time_step", $"{Courant} * dx");
        return goal + timeStep + Tables(rate => rate);
    }

    /// <summary>The file's tables, with each rate's formula changed by a function.</summary>
    public string Tables(Func<string, string> changed)
    {
        string opponent = Replies > 0 ? Toml.Control("opponent", "b", Replies) : "";
        return Toml.State(Grid, k => AxisKeys(k, changed)) + Toml.Control("control", "a", Controls) + opponent;
    }

    public string CostFormula()
    {
        string number = CostDependsOnControl ? $"{CostWave} + a" : $"{CostWave}";
        return $"0.5 + {WaveFormula(number)}{PushFormula(number, Dimension)}";
    }

    public string BoundaryFormula() => WaveFormula($"{BoundaryWave}");

    private static Gen<ControlSample> Generator()
    {
        Gen<bool> oneInThree = Gen.Elements(false, false, true);
        return from goal in Turns.Among("goal", Enum.GetValues<ControlGoal>())
            from dimension in Turns.Among("dimension", 1, 1, 2, 2, 2, 2, 3, 3, 4, 5)
            from nodes in Gen.Choose(3, MostNodes(dimension))
            from controls in dimension > 3 ? Gen.Choose(1, 3) : Payoffs.Size
            from courant in Turns.Among("courant", 0.3, 1, 2.5)
            from finerAxis in Gen.Choose(0, 1)
            from isPeriodic in oneInThree
            from periodicAxis in Gen.Choose(0, dimension - 1)
            from wholeSpeedAxis in Gen.Choose(0, WholeSpeedPeriod - 1)
            from uniform in oneInThree
            from costDependsOnControl in oneInThree
            from hasObstacle in oneInThree
            from targetPercent in Gen.Choose(0, 99)
            from seed in Gen.Choose(0, 9999)
            select new ControlSample
            {
                Goal = goal,
                Dimension = dimension,
                Nodes = nodes,
                Controls = controls,
                Courant = courant,
                FinerAxis = finerAxis,
                PeriodicAxis = isPeriodic ? periodicAxis : null,
                WholeSpeedAxis = wholeSpeedAxis,
                Uniform = uniform,
                CostDependsOnControl = costDependsOnControl,
                HasObstacle = hasObstacle,
                TargetPlace = targetPercent / 100.0,
                Seed = seed,
            };
    }

    /// <summary>
    /// Per axis. The oracle tries every node for every foot, so grids have a few hundred nodes at most.
    /// </summary>
    private static int MostNodes(int dimension) =>
        dimension switch
        {
            1 => 15,
            2 => 7,
            3 => 4,
            _ => 3,
        };

    private IEnumerable<ControlSample> Simpler()
    {
        ControlSample[] candidates =
        [
            this with
            {
                Dimension = Math.Max(1, Dimension - 1),
            },
            this with
            {
                Nodes = Math.Max(3, Nodes - 1),
            },
            this with
            {
                Controls = Math.Max(1, Controls - 1),
            },
            this with
            {
                Replies = Replies > 2 ? Replies - 1 : Replies,
            },
            this with
            {
                PeriodicAxis = null,
            },
            this with
            {
                Uniform = true,
            },
            this with
            {
                CostDependsOnControl = false,
            },
            this with
            {
                HasObstacle = false,
            },
        ];
        return candidates.Where(candidate => candidate != this);
    }

    private Axis AxisNumber(int k)
    {
        int nodes = k == FinerAxis ? Nodes + 1 : Nodes;
        return new Axis($"x{k}", -1, 1 + (Lengthening * k), nodes, Periodic: k == PeriodicAxis);
    }

    private ControlSet ControlValues() => ControlSet.Of("a", Enumerable.Range(0, Controls).Select(a => (double)a));

    private MinimumTimeProblem MinimumTimeProblem()
    {
        double target = TargetCoordinate;
        return new MinimumTimeProblem
        {
            Grid = Grid,
            Controls = ControlValues(),
            Dynamics = Velocity,
            KruzhkovRate = Rate,
            Target = x => x[0] == target,
            Obstacle = HasObstacle ? x => x[0] != target && Waves.At(Seed, ObstacleWave, x) > ObstacleHeight : null,
        };
    }

    private string MinimumTimeKeys()
    {
        string target = Wording.Number(TargetCoordinate);
        string keys = Toml.Key("kind", $"minimum-time");
        keys += Toml.Key("kruzhkov_rate", $"{Rate}");
        keys += Toml.Key("target", $"x0 == {target}");
        if (HasObstacle)
        {
            keys += Toml.Key("obstacle", $"x0 != {target} and {WaveFormula($"{ObstacleWave}")} > {ObstacleHeight}");
        }

        return keys;
    }

    private InfiniteHorizonProblem InfiniteHorizonProblem() =>
        new()
        {
            Grid = Grid,
            Controls = ControlValues(),
            Dynamics = Velocity,
            DiscountRate = Rate,
            Cost = (x, a) => 0.5 + Pushed(CostDependsOnControl ? CostWave + a[0] : CostWave, x, a),
            Boundary = Goal == ControlGoal.Boundary ? x => Waves.At(Seed, BoundaryWave, x) : null,
        };

    private string InfiniteHorizonKeys()
    {
        string keys = Toml.Key("kind", $"control");
        keys += Toml.Key("discount_rate", $"{Rate}");
        keys += Toml.Key("cost", $"{CostFormula()}");
        if (Goal == ControlGoal.Boundary)
        {
            keys += Toml.Key("boundary", $"{BoundaryFormula()}");
        }

        return keys;
    }

    private void Velocity(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> rate)
    {
        for (int k = 0; k < rate.Length; k++)
        {
            double wave = Pushed(k + (ControlShift * a[0]), Uniform ? [] : x, a);
            rate[k] = HasWholeSpeed(k) ? Math.Floor(wave + 0.5) : wave;
        }
    }

    /// <summary>A wave, and what the opponent adds to it.</summary>
    private double Pushed(double number, ReadOnlySpan<double> x, ReadOnlySpan<double> a)
    {
        double wave = Waves.At(Seed, number, x);
        return Replies > 0 ? wave + (Push * Waves.At(Seed, number + (ReplyShift * (a[1] + 1)), x)) : wave;
    }

    private string PushFormula(string number, int dimension)
    {
        string shifted = FormattableString.Invariant($"{number} + {ReplyShift} * (b + 1)");
        return Replies > 0 ? FormattableString.Invariant($" + {Push} * {Waves.Formula(Seed, shifted, dimension)}") : "";
    }

    private FormattableString AxisKeys(int k, Func<string, string> changed)
    {
        string number = FormattableString.Invariant($"{k} + {ControlShift} * a");
        int dimension = Uniform ? 0 : Dimension;
        string wave = Waves.Formula(Seed, number, dimension) + PushFormula(number, dimension);
        string rate = changed(HasWholeSpeed(k) ? $"floor({wave} + 0.5)" : wave);
        string periodic = k == PeriodicAxis ? "true" : "false";
        return $", periodic = {periodic}, rate = \"{rate}\"";
    }

    private bool HasWholeSpeed(int axis) => axis % WholeSpeedPeriod == WholeSpeedAxis;

    private string WaveFormula(string number) => Waves.Formula(Seed, number, Dimension);
}
