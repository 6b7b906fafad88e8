using System.Globalization;
using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// An <see cref="IsaacsSample"/> with other ends, correlated noise, regimes and a horizon. It is always discounted.
/// </summary>
internal sealed record DiffusionSample
{
    // The numbers of the waves, after those of the plain sample.
    private const int CrossWave = 12;
    private const int RateWave = 20;
    private const int TerminalWave = 21;

    private const double LeastDiscount = 0.5;
    private const double HorizonLength = 0.7;

    public static Arbitrary<DiffusionSample> Any { get; } = Arb.From(Samples, sample => sample.Simpler());

    /// <summary>Gives the continuous axes, the controls and the coefficients.</summary>
    public required IsaacsSample Plain { get; init; }

    public required AxisKind First { get; init; }

    public required AxisKind Second { get; init; }

    public required AxisKind Third { get; init; }

    /// <summary>Each cross term's greatest share of what keeps the scheme monotone; 0 for none.</summary>
    public required double Correlation { get; init; }

    /// <summary>The values of a discrete axis; 0 for no such axis.</summary>
    public required int Regimes { get; init; }

    /// <summary>Whether that axis is the first or the last.</summary>
    public required bool RegimesComeFirst { get; init; }

    /// <summary>0 for a stationary equation.</summary>
    public required int Steps { get; init; }

    public required bool DependsOnTime { get; init; }

    private static Gen<DiffusionSample> Samples =>
        from plain in IsaacsSample.Any.Generator
        from first in Turns.Among("first axis", AxisKinds.All)
        from second in Turns.Among("second axis", AxisKinds.All)
        from third in Gen.Elements(AxisKinds.All)
        from correlation in Turns.Among("correlation", 0, 0.5, 0.99)
        from regimes in Turns.Among("regimes", 0, 0, 0, 1, 2, 3)
        from regimesComeFirst in GameGenerator.OneIn(2)
        from steps in Turns.Among("steps", 0, 0, 1, 4)
        from dependsOnTime in GameGenerator.OneIn(2)
        select new DiffusionSample
        {
            Plain = plain with { Discount = Math.Max(plain.Discount, LeastDiscount) },
            First = first,
            Second = second,
            Third = third,
            Correlation = correlation,
            Regimes = regimes,
            RegimesComeFirst = regimesComeFirst,
            Steps = steps,
            DependsOnTime = dependsOnTime,
        };

    /// <summary>The place of the first continuous axis.</summary>
    private int Shift => Regimes > 0 && RegimesComeFirst ? 1 : 0;

    public DiffusionSample Stationary() => this with { Steps = 0 };

    public DiffusionSample WithoutDrifts() => this with { Plain = Plain.WithoutDrifts() };

    /// <summary>
    /// With at most this many nodes on an axis. With three axes it has the fewest, and no ball of drifts, which is dear
    /// to search.
    /// </summary>
    public DiffusionSample WithAtMost(int nodes)
    {
        IsaacsSample small = Plain with { Nodes = Math.Min(Plain.Nodes, nodes) };
        return this with { Plain = Plain.Dimension > 2 ? small with { Nodes = 3, Radius = 0 } : small };
    }

    public IsaacsProblem Problem()
    {
        IsaacsProblem plain = Plain.Unlisted();
        AxisKind[] kinds = [First, Second, Third];
        List<Axis> axes = [.. plain.Grid.Axes.Zip(kinds, AxisKinds.As)];
        if (Regimes > 0)
        {
            // Neither in order nor evenly spaced.
            Axis discrete = Axis.OfValues("z", Enumerable.Range(1, Regimes).Select(k => Math.Sin(2 * k)));
            axes.Insert(RegimesComeFirst ? 0 : axes.Count, discrete);
        }

        var grid = new Grid(axes);
        IsaacsProblem timeless = plain with
        {
            Grid = grid,
            CorrelatedAxes = [.. Pairs()],
            Horizon =
                Steps > 0 ? new TimeHorizon(HorizonLength, Steps, x => Waves.At(Plain.Seed, TerminalWave, x)) : null,
        };
        return At(0) with { AtTime = Steps > 0 && DependsOnTime ? At : null };

        IsaacsProblem At(double t) =>
            timeless with
            {
                Dynamics = (x, a, b, c) => Dynamics(timeless, plain, x, t, a, b, c),
                Boundary = x => plain.Boundary(Seen(x, t)),
                MaxStop = plain.MaxStop is null ? null : x => plain.MaxStop(Seen(x, t)),
                MinStop = plain.MinStop is null ? null : x => plain.MinStop(Seen(x, t)),
                JumpRates = (x, _, _, rates) => FillRates(x, t, rates),
            };
    }

    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"ends {First}, {Second}, {Third}; correlation {Correlation}; "
                + $"{Regimes} regimes (first: {RegimesComeFirst}); "
                + $"{Steps} steps (t in the formulas: {DependsOnTime}); on top of\n{Plain}"
        );

    private IEnumerable<AxisPair> Pairs() =>
        from i in Enumerable.Range(Shift, Correlation > 0 ? Plain.Dimension : 0)
        from j in Enumerable.Range(Shift, i - Shift)
        select new AxisPair(i, j);

    /// <summary>
    /// The plain sample's point. The regime and the time move it, so that every function depends on them.
    /// </summary>
    private double[] Seen(ReadOnlySpan<double> x, double t)
    {
        double[] seen = x.Slice(Shift, Plain.Dimension).ToArray();
        double regime = Regimes > 0 ? x[RegimesComeFirst ? 0 : Plain.Dimension] : 0;
        seen[0] += regime + t;
        return seen;
    }

    private void FillRates(ReadOnlySpan<double> x, double t, Span<double> rates)
    {
        for (int to = 0; to < rates.Length; to++)
        {
            rates[to] = 3 * Math.Max(0, 0.5 + Waves.At(Plain.Seed, RateWave + to + t, x));
        }
    }

    private void Dynamics(
        IsaacsProblem problem,
        IsaacsProblem plain,
        ReadOnlySpan<double> x,
        double t,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        Coefficients c
    )
    {
        var given = new Coefficients(new double[Coefficients.Count(Plain.Dimension)]);
        plain.Dynamics(Seen(x, t), a, b, given);
        given.Diffusion.CopyTo(c.Diffusion[Shift..]);
        given.Drift.CopyTo(c.Drift[Shift..]);
        c.DiscountRate = given.DiscountRate;
        c.Reward = given.Reward;

        int numberOfMax = a.IsEmpty ? 0 : (int)a[0];
        int numberOfMin = b.IsEmpty ? 0 : (int)b[0];
        for (int k = 0; k < x.Length; k++)
        {
            AtConstrainedEnd(k, problem.Grid.Axes[k].InwardIfConstrained(x[k]), numberOfMax, numberOfMin, c);
        }

        double[] h = problem.Grid.Steps;
        for (int p = 0; p < problem.Pairs.Length; p++)
        {
            (int i, int j) = problem.Pairs[p];
            double most =
                2 * Math.Min(c.Diffusion[i] * h[j] / h[i], c.Diffusion[j] * h[i] / h[j]) / (Plain.Dimension - 1);
            c.Cross[p] = Correlation * most * Waves.At(Plain.Seed, CrossWave + p + numberOfMax - numberOfMin + t, x);
        }
    }

    /// <summary>
    /// The last controls of both players can stay inside, if need be by adding a drift. MAX's second leads out by its
    /// diffusion, and for the others the drift decides.
    /// </summary>
    private void AtConstrainedEnd(int k, int inward, int numberOfMax, int numberOfMin, Coefficients c)
    {
        if (inward == 0 || numberOfMax == 1)
        {
            return;
        }

        c.Diffusion[k] = 0;
        if (numberOfMax == Plain.MaxControls - 1 && numberOfMin == Plain.MinControls - 1)
        {
            double canBeUndone = double.IsFinite(Plain.Cost) ? 1 : Plain.Radius / 2;
            c.Drift[k] = inward * (Math.Abs(c.Drift[k]) - canBeUndone);
        }
    }

    private IEnumerable<DiffusionSample> Simpler()
    {
        DiffusionSample[] candidates =
        [
            this with
            {
                Steps = 0,
            },
            this with
            {
                Regimes = 0,
            },
            this with
            {
                Correlation = 0,
            },
            this with
            {
                DependsOnTime = false,
            },
            this with
            {
                First = AxisKind.Given,
            },
            this with
            {
                Second = AxisKind.Given,
            },
            this with
            {
                Third = AxisKind.Given,
            },
            .. IsaacsSample.Any.Shrinker(Plain).Select(plain => this with { Plain = plain }),
        ];
        return candidates.Where(candidate => candidate != this);
    }
}
