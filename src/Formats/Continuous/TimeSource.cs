using StochasticGames.Formats.Toml;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// Reads the horizon of an Isaacs equation or a control problem. With one, formulas may use the time t.
/// <code>
/// horizon = 1
/// steps = 400
/// terminal = "max(40 - S, 0)"
/// </code>
/// </summary>
internal sealed class TimeSource
{
    private const string TimeName = "t";

    private readonly ProblemSource source;

    /// <summary>It must be made before the controls are read, so that none of them takes the name t.</summary>
    public TimeSource(ProblemSource source)
    {
        this.source = source;
        TomlValue root = source.Root;
        if (root.Optional("horizon") is not { } length)
        {
            if ((root.Optional("steps") ?? root.Optional("terminal")) is { } stray)
            {
                throw stray.Refusal($"{Wording.Quote(stray.Key)} needs a 'horizon'");
            }

            return;
        }

        source.Formulas.Reserve(TimeName, source.Axes);
        Names = [TimeName];
        double end = source.Formulas.Constant(length);
        int steps = source.Formulas.Count(root.Required("steps"));
        Horizon = new TimeHorizon(end, steps, Field("terminal")?.Invoke(end) ?? (_ => 0));
        if (Horizon.Fault is { } fault)
        {
            throw length.Refusal(fault);
        }
    }

    private delegate double TimedField(ReadOnlySpan<double> x, double t);

    public static string[] Keys { get; } = ["horizon", "steps", "terminal"];

    /// <summary>Null if the file has none.</summary>
    public TimeHorizon? Horizon { get; }

    /// <summary>The inputs of a compiled formula's parameter for the time: t, or none without a horizon.</summary>
    public string[] Names { get; } = [];

    /// <summary>Whether any of these formulas depends on the time.</summary>
    public bool IsUsedIn(IEnumerable<TomlValue?> formulas) =>
        Names.Length > 0 && source.Formulas.NamesIn(formulas.OfType<TomlValue>()).Contains(TimeName);

    /// <summary>For each time, the function of the state under a key of the file; null if the key is absent.</summary>
    public Func<double, Field>? Field(string key)
    {
        if (source.Root.Optional(key) is not { } formula)
        {
            return null;
        }

        if (!IsUsedIn([formula]))
        {
            Field constantInTime = source.Field(formula);
            return _ => constantInTime;
        }

        TimedField field = source.Formulas.Compile<TimedField>([formula], source.State, Names);
        return t => x => field(x, t);
    }
}
