using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Control;
using StochasticGames.Grids;
using static System.FormattableString;

namespace StochasticGames.Verification.Samples;

/// <summary>A discounted <see cref="ControlSample"/>, with or without an opponent, over a finite horizon.</summary>
internal sealed record DatedControlSample(ControlSample Motion, int Steps)
{
    private const int TerminalWave = 11;
    private const int StopWave = 12;

    /// <summary>The payments for stopping are a wave, plus and minus this. Each then binds at some nodes.</summary>
    private const double StopMargin = 0.4;

    /// <summary>In radians per unit of time: the data change markedly within a few steps.</summary>
    private const int Frequency = 3;

    public static Arbitrary<DatedControlSample> Any { get; } = Arb.From(Generator(), sample => sample.Simpler());

    public double DiscountRate { get; init; }

    public bool DynamicsChange { get; init; }

    /// <summary>Whether the cost, the boundary value and the payments for stopping depend on the time.</summary>
    public bool PaymentsChange { get; init; }

    public bool MinStops { get; init; }

    public bool MaxStops { get; init; }

    /// <summary>It keeps every slice.</summary>
    public FiniteHorizonProblem Problem()
    {
        var steady = (InfiniteHorizonProblem)Motion.Problem();
        var horizon = new TimeHorizon(Steps * steady.TimeStep!.Value, Steps, x =>
            Waves.At(Motion.Seed, TerminalWave, x)
        );
        var common = new FiniteHorizonProblem
        {
            Grid = steady.Grid,
            Horizon = horizon with { KeptTimes = [.. Enumerable.Range(0, Steps + 1).Select(horizon.TimeOf)] },
            Controls = steady.Controls,
            Opponent = steady.Opponent,
            Dynamics = steady.Dynamics,
            DynamicsAxes = steady.DynamicsAxes,
            DiscountRate = DiscountRate,
        };
        Func<double, FiniteHorizonProblem>? atTime =
            DynamicsChange || PaymentsChange ? t => At(common, steady, t) : null;
        return Exhibits.Note(At(common, steady, t: 0) with { AtTime = atTime }, ".toml", ToString);
    }

    /// <summary>The problem as a file.</summary>
    public override string ToString()
    {
        string shift = PaymentsChange ? $" + sin({Frequency} * t)" : "";
        string stop = Waves.Formula(Motion.Seed, $"{StopWave}", Motion.Dimension) + shift;
        string keys = Toml.Keys(
            ("kind", $"control"),
            ("horizon", $"{Steps} * {Motion.Courant} * dx"),
            ("steps", $"{Steps}"),
            ("discount_rate", $"{DiscountRate}"),
            ("terminal", $"{Waves.Formula(Motion.Seed, $"{TerminalWave}", Motion.Dimension)}"),
            ("cost", $"{Motion.CostFormula()}{shift}")
        );
        keys += Motion.Goal == ControlGoal.Boundary ? Toml.Key("boundary", $"{Motion.BoundaryFormula()}{shift}") : "";
        keys += MinStops ? Toml.Key("min_stop", $"{stop} + {StopMargin}") : "";
        keys += MaxStops ? Toml.Key("max_stop", $"{stop} - {StopMargin}") : "";
        return keys + Motion.Tables(rate => DynamicsChange ? Invariant($"({rate}) * cos({Frequency} * t)") : rate);
    }

    private static Gen<DatedControlSample> Generator()
    {
        Gen<bool> oneInThree = Gen.Elements(false, false, true);
        return from motion in ControlSample.Games.Generator
            from goal in Turns.Among("walls", ControlGoal.Boundary, ControlGoal.StateConstraint)
            from hasOpponent in Turns.Among("opponent", false, true)
            from steps in Gen.Choose(1, 6)
            from discountRate in Gen.Elements(0, ControlSample.Rate)
            from dynamicsChange in oneInThree
            from paymentsChange in Gen.Elements(false, true)
            from minStops in oneInThree
            from maxStops in oneInThree
            select new DatedControlSample(
                motion with
                {
                    Goal = goal,
                    Replies = hasOpponent ? motion.Replies : 0,
                },
                steps
            )
            {
                DiscountRate = discountRate,
                DynamicsChange = dynamicsChange,
                PaymentsChange = paymentsChange,
                MinStops = minStops,
                MaxStops = maxStops,
            };
    }

    private static Dynamics Scaled(Dynamics dynamics, double factor) =>
        (x, a, rate) =>
        {
            dynamics(x, a, rate);
            for (int k = 0; k < rate.Length; k++)
            {
                rate[k] *= factor;
            }
        };

    private FiniteHorizonProblem At(FiniteHorizonProblem common, InfiniteHorizonProblem steady, double t)
    {
        double shift = PaymentsChange ? Math.Sin(Frequency * t) : 0;
        return common with
        {
            Dynamics = DynamicsChange ? Scaled(steady.Dynamics, Math.Cos(Frequency * t)) : steady.Dynamics,
            Cost = PaymentsChange ? (x, a) => steady.Cost(x, a) + shift : steady.Cost,
            Boundary = steady.Boundary is { } boundary ? x => boundary(x) + shift : null,
            MinStop = MinStops ? x => Waves.At(Motion.Seed, StopWave, x) + shift + StopMargin : null,
            MaxStop = MaxStops ? x => Waves.At(Motion.Seed, StopWave, x) + shift - StopMargin : null,
        };
    }

    private IEnumerable<DatedControlSample> Simpler()
    {
        DatedControlSample[] candidates =
        [
            this with
            {
                Steps = Math.Max(1, Steps - 1),
            },
            this with
            {
                DynamicsChange = false,
                PaymentsChange = false,
            },
            this with
            {
                MinStops = false,
                MaxStops = false,
            },
            .. ControlSample.Any.Shrinker(Motion).Select(simpler => this with { Motion = simpler }),
        ];
        return candidates.Where(candidate => candidate != this);
    }
}
