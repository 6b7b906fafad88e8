using StochasticGames.Control;
using StochasticGames.Formats.Toml;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>What the files of all control problems share: both players' controls, and the rate of each axis.</summary>
internal sealed class ControlMotion
{
    public const string OpponentKey = "opponent";

    private readonly ProblemSource source;

    public ControlMotion(ProblemSource source)
    {
        this.source = source;
        Controls = source.Controls("control");
        Opponent = source.Controls(OpponentKey);
        Rates = [.. source.Axes.Select(axis => axis.Required("rate"))];
    }

    public ControlSet Controls { get; }

    public ControlSet Opponent { get; }

    /// <summary>The components of both players' controls, as functions are given them.</summary>
    public string[] Names => [.. Controls.Names, .. Opponent.Names];

    public TomlValue[] Rates { get; }

    /// <summary>The dynamics, if they do not depend on the time.</summary>
    public Dynamics Dynamics() => source.Formulas.Compile<Dynamics>(Rates, source.State, Names);

    /// <summary>The axes on which the dynamics depend.</summary>
    public int[] Axes()
    {
        HashSet<string> used = source.Formulas.NamesIn(Rates);
        return [.. Enumerable.Range(0, Rates.Length).Where(k => used.Contains(source.State[k]))];
    }
}
