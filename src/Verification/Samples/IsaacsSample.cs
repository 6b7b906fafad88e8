using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// A small Isaacs equation with smooth random coefficients, on a box with unequal steps. The diffusion is at most 1.
/// </summary>
internal sealed record IsaacsSample
{
    // The number of each wave. Those of the diffusion and the drift are followed by one for each further axis.
    private const int BoundaryWave = 1;
    private const int MaxStopWave = 2;
    private const int MinStopWave = 3;
    private const int DiffusionWave = 4;
    private const int DriftWave = 7;
    private const int DiscountWave = 10;
    private const int RewardWave = 11;

    // What a unit of each player's control adds to the number of a wave, so that every pair has its own coefficients.
    private const double PhaseOfMax = 1.7;
    private const double PhaseOfMin = 2.9;

    public static Arbitrary<IsaacsSample> Any { get; } = Arb.From(Samples, sample => sample.Simpler());

    public required int Dimension { get; init; }

    /// <summary>Along every other axis. The rest have one more.</summary>
    public required int Nodes { get; init; }

    public required bool FirstAxisIsLonger { get; init; }

    public required int MaxControls { get; init; }

    public required int MinControls { get; init; }

    /// <summary>Of MAX's ball of drifts.</summary>
    public required double Radius { get; init; }

    /// <summary>Of MIN's drift.</summary>
    public required double Cost { get; init; }

    public required double Diffusion { get; init; }

    public required double Drift { get; init; }

    public required double Discount { get; init; }

    public required bool MaxStops { get; init; }

    public required bool MinStops { get; init; }

    /// <summary>Whether <see cref="Values"/> has only three levels, so that many slopes are equal or 0.</summary>
    public required bool HasTies { get; init; }

    /// <summary>Seeds the waves and the values.</summary>
    public required int Seed { get; init; }

    public Scheme Scheme { get; init; }

    /// <summary>
    /// A ball of drifts has no closed form against MIN's own controls. A weak diffusion needs a discount.
    /// </summary>
    private static Gen<IsaacsSample> Samples =>
        from dimension in Turns.Among("dimension", 1, 2, 2, 3)
        from nodes in Gen.Choose(3, MostNodes(dimension))
        from firstAxisIsLonger in GameGenerator.OneIn(2)
        from maxControls in Turns.Among("max controls", 1, 1, 3)
        from minControls in Turns.Among("min controls", 1, 1, 2)
        from radius in minControls > 1 ? Gen.Constant(0.0) : Gen.Elements(0, 0.5, 2)
        from cost in Turns.Among("cost", double.PositiveInfinity, 0.5, 3)
        from diffusion in Turns.Among("diffusion", 0, 0.05, 1, 1)
        from drift in Turns.Among("drift", 0, 1, 5.0)
        from discount in diffusion < 1 ? Gen.Elements(0.5, 3) : Gen.Elements(0, 1.0)
        from maxStops in GameGenerator.OneIn(3)
        from minStops in GameGenerator.OneIn(3)
        from hasTies in GameGenerator.OneIn(5)
        from seed in GameGenerator.Salts
        select new IsaacsSample
        {
            Dimension = dimension,
            Nodes = nodes,
            FirstAxisIsLonger = firstAxisIsLonger,
            MaxControls = maxControls,
            MinControls = minControls,
            Radius = radius,
            Cost = cost,
            Diffusion = diffusion,
            Drift = drift,
            Discount = discount,
            MaxStops = maxStops,
            MinStops = minStops,
            HasTies = hasTies,
            Seed = seed,
        };

    private Grid Grid => new(Enumerable.Range(0, Dimension).Select(AxisOf));

    /// <summary>With only finite sets of controls.</summary>
    public IsaacsSample WithoutDrifts() => this with { Radius = 0, Cost = double.PositiveInfinity };

    /// <summary>With only the controls that have a closed form, and no stopping.</summary>
    public IsaacsSample WithDriftsOnly() =>
        this with
        {
            MaxControls = 1,
            MinControls = 1,
            MaxStops = false,
            MinStops = false,
        };

    public IsaacsProblem Problem() => Exhibits.Note(Unlisted(), ".toml", ToString);

    /// <summary>The problem as a part of another, so that a failure does not offer its file.</summary>
    public IsaacsProblem Unlisted() =>
        new()
        {
            Grid = Grid,
            Scheme = Scheme,
            Boundary = x => Wave(BoundaryWave, x) / 2,
            MaxControls = Controls("a", MaxControls),
            MinControls = Controls("b", MinControls),
            MaxDriftRadius = Radius,
            MinDriftCost = Cost,
            MaxStop = MaxStops ? x => (Wave(MaxStopWave, x) - 1) / 4 : null,
            MinStop = MinStops ? x => (Wave(MinStopWave, x) + 1) / 4 : null,
            Dynamics = Dynamics,
        };

    /// <summary>Rough values, at a scale that puts their slopes near the controls' own.</summary>
    public double[] Values(Grid grid, int draw)
    {
        var random = new Random(Seed + draw);
        double size = random.GetItems([0.03, 0.3, 1], 1)[0];
        return grid.Tabulate(_ => size * (HasTies ? random.Next(-1, 2) : random.NextDouble() - 0.5));
    }

    /// <summary>The problem as a file.</summary>
    public override string ToString()
    {
        string keys = Toml.Keys(
            ("kind", $"isaacs"),
            ("scheme", $"{Wording.Keyword(Scheme)}"),
            ("boundary", $"{Wave(BoundaryWave)} / 2"),
            ("max_drift_radius", $"{Radius}"),
            ("min_drift_cost", OnlyIf(double.IsFinite(Cost), $"{Cost}")),
            ("max_stop", OnlyIf(MaxStops, $"({Wave(MaxStopWave)} - 1) / 4")),
            ("min_stop", OnlyIf(MinStops, $"({Wave(MinStopWave)} + 1) / 4")),
            ("discount_rate", $"{Discount} * (3 + {SteeredWave(DiscountWave)}) / 4"),
            ("reward", $"3 * {SteeredWave(RewardWave)}"),
            ("define.phase", $"{PhaseOfMax} * a + {PhaseOfMin} * b")
        );
        return keys
            + Toml.State(Grid, AxisKeys)
            + Toml.Control("max", "a", MaxControls)
            + Toml.Control("min", "b", MinControls);
    }

    private static int MostNodes(int dimension) =>
        dimension switch
        {
            1 => 14,
            2 => 8,
            _ => 4,
        };

    private static ControlSet Controls(string name, int count) =>
        count > 1 ? ControlSet.Of(name, Enumerable.Range(0, count).Select(k => (double)k)) : ControlSet.None;

    private static FormattableString? OnlyIf(bool condition, FormattableString formula) => condition ? formula : null;

    private Axis AxisOf(int k)
    {
        bool isLonger = int.IsEvenInteger(k) == FirstAxisIsLonger;
        return new Axis($"x{k}", -0.2, 0.8 + (0.3 * k), isLonger ? Nodes + 1 : Nodes);
    }

    private FormattableString AxisKeys(int k)
    {
        string diffusion = SteeredWave(DiffusionWave + k);
        string drift = SteeredWave(DriftWave + k);
        return $", diffusion = \"{Diffusion} * (3 + {diffusion}) / 4\", drift = \"{Drift} * {drift}\"";
    }

    private void Dynamics(ReadOnlySpan<double> x, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Coefficients c)
    {
        double phaseOfMax = a.IsEmpty ? 0 : PhaseOfMax * a[0];
        double phaseOfMin = b.IsEmpty ? 0 : PhaseOfMin * b[0];
        double phase = phaseOfMax + phaseOfMin;
        for (int k = 0; k < x.Length; k++)
        {
            c.Diffusion[k] = Diffusion * (3 + Wave(DiffusionWave + k + phase, x)) / 4;
            c.Drift[k] = Drift * Wave(DriftWave + k + phase, x);
        }

        c.DiscountRate = Discount * (3 + Wave(DiscountWave + phase, x)) / 4;
        c.Reward = 3 * Wave(RewardWave + phase, x);
    }

    private IEnumerable<IsaacsSample> Simpler()
    {
        IsaacsSample[] candidates =
        [
            this with
            {
                Dimension = 1,
            },
            this with
            {
                Nodes = Math.Max(3, Nodes - 1),
            },
            this with
            {
                MaxControls = 1,
            },
            this with
            {
                MinControls = 1,
            },
            this with
            {
                Radius = 0,
            },
            this with
            {
                Cost = double.PositiveInfinity,
            },
            this with
            {
                Drift = 0,
            },
            this with
            {
                MaxStops = false,
            },
            this with
            {
                MinStops = false,
            },
        ];
        return candidates.Where(candidate => candidate != this);
    }

    private double Wave(double number, ReadOnlySpan<double> x) => Waves.At(Seed, number, x);

    private string Wave(int number) => Waves.Formula(Seed, $"{number}", Dimension);

    private string SteeredWave(int number) => Waves.Formula(Seed, $"{number} + phase", Dimension);
}
