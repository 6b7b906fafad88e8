using StochasticGames.Formats.Formulas;
using StochasticGames.Formats.Json;
using StochasticGames.Formats.Toml;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// What the files of all continuous problems share: definitions, arrays, axes and tables of controls.
/// <code>
/// nodes = 65
/// [define]
/// r = "sqrt(x^2 + y^2)"
/// [state]
/// x = { from = -1, to = 1 }
/// y = { from = 0, to = "pi", nodes = 33 }
/// [control]
/// a = { from = -1, to = 1, points = 21 }
/// b = { values = [0, 1] }
/// </code>
/// </summary>
internal sealed class ProblemSource
{
    private static readonly string[] CommonKeys =
    [
        "kind",
        "format_version",
        "name",
        "description",
        "nodes",
        "define",
        "state",
        DataTable.Key,
    ];

    /// <param name="root">The file.</param>
    /// <param name="nodes">Overrides the axes' node counts.</param>
    /// <param name="keys">The family's own keys.</param>
    /// <param name="axisKeys">Those of each axis.</param>
    /// <param name="periodic">Whether all axes are periodic.</param>
    /// <param name="freeKeys">
    /// More keys of the family. A file of format version 1 may have an unused definition of such a name.
    /// </param>
    public ProblemSource(
        TomlValue root,
        NodeOverride nodes,
        string[] keys,
        string[] axisKeys,
        bool periodic = false,
        string[]? freeKeys = null
    )
    {
        Root = root;
        root.AllowOnly([.. CommonKeys, .. keys, .. freeKeys ?? []]);
        Definitions = root.Optional("define")?.Entries() ?? [];
        Formulas = new FormulaCompiler(Definitions);
        StrayKeys.Refuse(root, Definitions, keys);
        RefuseOtherVersions();

        TomlValue state = root.Required("state");
        Axes = state.Entries();
        foreach (TomlValue axis in Axes)
        {
            axis.AllowOnly(["from", "to", "nodes", .. axisKeys]);
            Formulas.Declare(axis);
        }

        IReadOnlyList<TomlValue> arrays = DataTable.Entries(root);
        foreach (TomlValue array in arrays)
        {
            Formulas.Declare(array);
        }

        IEnumerable<Axis> axes = Axes.Select((axis, k) => ReadAxis(axis, nodes(k), periodic));
        Grid = state.Placed(() => new Grid(axes));
        State = [.. Axes.Select(axis => axis.Key)];
        Formulas.State = State;
        foreach (TomlValue array in arrays)
        {
            Formulas.Arrays[array.Key] = (array, array.Placed(() => array.Array!.On(Grid, array.Key)));
        }

        StrayKeys.RefuseUnusedArrays(root, [.. keys, .. freeKeys ?? [], .. axisKeys]);
        if (!Formulas.Variables.Contains("dx"))
        {
            Formulas.Constants["dx"] = Grid.Step;
        }
    }

    public TomlValue Root { get; }

    public FormulaCompiler Formulas { get; }

    /// <summary>The entries of [define].</summary>
    public IReadOnlyList<TomlValue> Definitions { get; }

    /// <summary>The entries of [state].</summary>
    public IReadOnlyList<TomlValue> Axes { get; }

    public Grid Grid { get; }

    /// <summary>The axes' names.</summary>
    public string[] State { get; }

    /// <summary>The number under a key of the file; null if the key is absent.</summary>
    public double? Constant(string key) => Root.Optional(key) is { } value ? Formulas.Constant(value) : null;

    /// <summary>The function of the state under a key of the file; null if the key is absent.</summary>
    public Field? Field(string key) => Root.Optional(key) is { } value ? Field(value) : null;

    public Field Field(TomlValue value) => Formulas.Compile<Field>([value], State);

    /// <summary>Every combination of the values of a table's controls.</summary>
    public ControlSet Controls(string key)
    {
        ControlSet all = ControlSet.None;
        foreach (TomlValue control in Root.Optional(key)?.Entries() ?? [])
        {
            Formulas.Declare(control);
            all = control.Placed(() => all.Times(ReadControl(control)));
        }

        return all;
    }

    /// <summary>One word serves for both ends.</summary>
    private static Axis WithEnds(Axis axis, TomlValue ends)
    {
        if (axis.Periodic)
        {
            throw ends.Refusal($"axis {Wording.Quote(axis.Name)} is periodic, and has no 'ends'");
        }

        List<TomlValue> both = ends.Content is List<TomlValue> pair ? pair : [ends, ends];
        if (both.Count != 2)
        {
            throw ends.Refusal("'ends' must be one word, or a pair for the lower and the upper end");
        }

        return axis with
        {
            LowerEnd = both[0].Keyword<AxisEnd>(),
            UpperEnd = both[1].Keyword<AxisEnd>(),
        };
    }

    private void RefuseOtherVersions()
    {
        if (Root.Optional("format_version") is { } version && Formulas.Constant(version) != JsonOutput.FormatVersion)
        {
            throw version.Refusal($"this release reads format version {JsonOutput.FormatVersion} only");
        }
    }

    private Axis ReadAxis(TomlValue axis, int? givenNodes, bool isAlwaysPeriodic)
    {
        if (axis.Optional("values") is { } listed)
        {
            axis.AllowOnly("values", "rates");
            return axis.Placed(() => Axis.OfValues(axis.Key, listed.Items().Select(Formulas.Constant)));
        }

        if (axis.Optional("rates") is { } rates)
        {
            throw rates.Refusal("'rates' is for a discrete axis, which has 'values' in place of 'from' and 'to'");
        }

        double from = Formulas.Constant(axis.Required("from"));
        double to = Formulas.Constant(axis.Required("to"));
        int nodes = givenNodes ?? Formulas.Count(axis.Optional("nodes") ?? Root.Required("nodes"));
        var read = new Axis(axis.Key, from, to, nodes, isAlwaysPeriodic || axis.HasFlag("periodic"));
        return axis.Optional("ends") is { } ends ? WithEnds(read, ends) : read;
    }

    private ControlSet ReadControl(TomlValue control)
    {
        if (control.Optional("values") is { } listed)
        {
            control.AllowOnly("values");
            return ControlSet.Of(control.Key, listed.Items().Select(Formulas.Constant));
        }

        // "values" is listed so that a misspelling of it is recognized.
        control.AllowOnly("from", "to", "points", "periodic", "values");
        double from = Formulas.Constant(control.Required("from"));
        double to = Formulas.Constant(control.Required("to"));
        int points = Formulas.Count(control.Required("points"));
        return ControlSet.Along(new Axis(control.Key, from, to, points, control.HasFlag("periodic")));
    }
}
