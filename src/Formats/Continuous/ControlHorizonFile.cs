using StochasticGames.Control;
using StochasticGames.Formats.Toml;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// Reads a control problem with the horizon of a <see cref="TimeSource"/>. A formula without t gives the same delegate
/// at all times, so that a solver tabulates it once.
/// </summary>
internal sealed class ControlHorizonFile(ProblemSource source, TimeSource time, ControlMotion motion)
{
    private delegate void TimedDynamics(ReadOnlySpan<double> x, ReadOnlySpan<double> a, double t, Span<double> rate);

    private delegate double TimedCost(ReadOnlySpan<double> x, ReadOnlySpan<double> a, double t);

    public static string[] StopKeys { get; } = ["min_stop", "max_stop"];

    /// <summary>For a file without a horizon.</summary>
    public static void RefuseStops(TomlValue root)
    {
        if (StopKeys.Select(root.Optional).OfType<TomlValue>().FirstOrDefault() is { } stop)
        {
            throw stop.Refusal($"in a control problem, {Wording.Quote(stop.Key)} needs a 'horizon'");
        }
    }

    public FiniteHorizonProblem Read()
    {
        TomlValue root = source.Root;
        if (root.Optional("time_step") is { } step)
        {
            throw step.Refusal("'time_step' does not go with a 'horizon', whose 'steps' give it");
        }

        Func<double, Dynamics> dynamics = Dynamics();
        Func<double, RunningCost> cost = Cost(root.Optional("cost"));
        Func<double, Field>? boundary = time.Field("boundary");
        Func<double, Field>? minStop = time.Field("min_stop");
        Func<double, Field>? maxStop = time.Field("max_stop");
        var common = new FiniteHorizonProblem
        {
            Grid = source.Grid,
            Horizon = time.Horizon!,
            Controls = motion.Controls,
            Opponent = motion.Opponent,
            Dynamics = dynamics(0),
            DynamicsAxes = motion.Axes(),
            DiscountRate = source.Constant("discount_rate") ?? 0,
        };

        string[] timedKeys = ["cost", "boundary", .. StopKeys];
        bool dependsOnTime = time.IsUsedIn([.. motion.Rates, .. timedKeys.Select(root.Optional)]);
        return At(0) with { AtTime = dependsOnTime ? At : null };

        FiniteHorizonProblem At(double t) =>
            common with
            {
                Dynamics = dynamics(t),
                Cost = cost(t),
                Boundary = boundary?.Invoke(t),
                MinStop = minStop?.Invoke(t),
                MaxStop = maxStop?.Invoke(t),
            };
    }

    private Func<double, Dynamics> Dynamics()
    {
        if (!time.IsUsedIn(motion.Rates))
        {
            Dynamics steady = motion.Dynamics();
            return _ => steady;
        }

        TimedDynamics timed = source.Formulas.Compile<TimedDynamics>(
            motion.Rates,
            source.State,
            motion.Names,
            time.Names
        );
        return t => (x, a, rate) => timed(x, a, t, rate);
    }

    private Func<double, RunningCost> Cost(TomlValue? formula)
    {
        if (!time.IsUsedIn([formula]))
        {
            RunningCost steady = source.Formulas.Compile<RunningCost>([formula], source.State, motion.Names);
            return _ => steady;
        }

        TimedCost timed = source.Formulas.Compile<TimedCost>([formula], source.State, motion.Names, time.Names);
        return t => (x, a) => timed(x, a, t);
    }
}
