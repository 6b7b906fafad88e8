using System.Collections.Immutable;

namespace StochasticGames.Grids;

/// <summary>A finite set of controls, each a vector with named components.</summary>
public sealed class ControlSet
{
    internal const int MostControls = 1_000_000;

    /// <summary>Lists the controls one by one.</summary>
    /// <param name="names">The name of each component.</param>
    /// <param name="controls">For each control, a number for each name.</param>
    /// <exception cref="InvalidInputException">
    /// There are none or over a million, or one does not have a finite number for each name.
    /// </exception>
    public ControlSet(IEnumerable<string> names, IEnumerable<IEnumerable<double>> controls)
    {
        Names = [.. names];
        double[][] listed = [.. controls.Take(MostControls + 1).Select(control => control.ToArray())];
        if (listed.Length is 0 or > MostControls)
        {
            throw new InvalidInputException($"there must be 1 to {MostControls} controls");
        }

        if (listed.Any(control => control.Length != Names.Length || !control.All(double.IsFinite)))
        {
            throw new InvalidInputException($"each control needs {Names.Length} finite numbers");
        }

        Count = listed.Length;
        Flat = [.. listed.SelectMany(control => control)];
    }

    /// <summary>The set of a player who has no choice.</summary>
    public static ControlSet None { get; } = new(names: [], controls: [Array.Empty<double>()]);

    /// <summary>The components' names.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>The number of controls.</summary>
    public int Count { get; }

    internal double[] Flat { get; }

    /// <summary>One control.</summary>
    /// <param name="index">Its number, from 0.</param>
    public ReadOnlySpan<double> this[int index] => Flat.AsSpan(index * Names.Length, Names.Length);

    /// <summary>One component with the given values.</summary>
    /// <param name="name">The component's name.</param>
    /// <param name="values">Its values, in the order in which they are tried.</param>
    /// <returns>A control for each value.</returns>
    /// <exception cref="InvalidInputException">There is no value or over a million, or one is not finite.</exception>
    public static ControlSet Of(string name, params IEnumerable<double> values) =>
        new([name], values.Select(value => new[] { value }));

    /// <summary>One component that takes the nodes of an axis.</summary>
    /// <param name="axis">Gives the component's name and its evenly spaced values.</param>
    /// <returns>A control for each node.</returns>
    /// <exception cref="InvalidInputException">
    /// The axis has no node or over a million, or one is not finite.
    /// </exception>
    public static ControlSet Along(Axis axis)
    {
        ArgumentNullException.ThrowIfNull(axis);
        return Of(axis.Name, Enumerable.Range(0, Math.Max(0, axis.Nodes)).Select(node => axis[node]));
    }

    /// <summary>Every combination of one of these controls with one of the other's.</summary>
    /// <param name="other">The set whose components come last.</param>
    /// <returns>The Cartesian product, with the other's controls running fastest.</returns>
    /// <exception cref="InvalidInputException">There are over a million combinations.</exception>
    public ControlSet Times(ControlSet other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return new ControlSet(
            [.. Names, .. other.Names],
            from i in Enumerable.Range(0, Count)
            from j in Enumerable.Range(0, other.Count)
            select (double[])[.. this[i], .. other[j]]
        );
    }

    internal static string Describe(IEnumerable<string> names, ReadOnlySpan<double> control) =>
        string.Concat(
            names.Zip(control.ToArray(), (name, value) => $", {Wording.Printable(name)} = {Wording.Nearest(value, 6)}")
        );
}
