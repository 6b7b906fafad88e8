using StochasticGames.Control;
using StochasticGames.Formats.Continuous;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Cli.Solve;

/// <summary>A solved continuous problem for reading. Each number is rounded to its estimated error.</summary>
internal sealed class GridTable(GridProblem problem, GridResult result, bool wantsGridDigits)
{
    /// <summary>For a number that is given, and for the grid's own solution if that is what was asked for.</summary>
    private const int FullDigits = 8;

    private const int ShortDigits = 6;

    /// <summary>For a number whose error is unknown, and for an error.</summary>
    private const int RoughDigits = 2;

    /// <summary>The scalars that are given, not computed.</summary>
    private static readonly string[] Settings = ["timeStep", "horizon", "steps"];

    private int UnstudiedDigits => wantsGridDigits && result.Run.Reason is null ? FullDigits : RoughDigits;

    public void Write(Probe[] asked, TextWriter text)
    {
        StatusLine.Write(result.Run, text);
        text.WriteLine($"Read: {GridReading.Of(problem)}.");
        foreach ((string name, string words, double value) in result.Scalars)
        {
            // A solve that is stopped during its set-up has not chosen them yet.
            if (!double.IsNaN(value))
            {
                text.WriteLine($"{words}: {Scalar(name, value)}.");
            }
        }

        foreach (string remark in result.Remarks)
        {
            text.WriteLine(remark);
        }

        double[] centre =
        [
            .. result.Grid.Axes.Select(axis => axis.IsDiscrete ? axis[axis.Nodes / 2] : (axis.From + axis.To) / 2),
        ];
        Probe[] probes = asked.Length > 0 ? asked : [result.StudiedProbeAt(centre)];
        text.WriteLine();
        WriteRows(probes, text);
        foreach (string note in Notes(probes))
        {
            text.WriteLine(note);
        }

        if (asked.Length == 0)
        {
            text.WriteLine("That is the centre. --at gives other points, and --out and --plot the whole solution.");
        }
    }

    private string Scalar(string name, double value)
    {
        if (name != "ergodicConstant")
        {
            return Wording.Nearest(value, Settings.Contains(name) ? FullDigits : RoughDigits);
        }

        GridError? error = result.Study?.ErgodicConstant;
        return error?.Estimate is null ? Number(value, error) : $"{Number(value, error)} ± {Error(value, error)}";
    }

    private void WriteRows(Probe[] probes, TextWriter text)
    {
        Column[] columns = [.. Columns(probes).Where(column => probes.Any(probe => column.Cell(probe) is not null))];
        var table = new TextTable([.. columns.Select(column => column.Heading)]);
        foreach (Probe probe in probes)
        {
            table.Add([.. columns.Select(column => column.Cell(probe) ?? "")]);
        }

        table.Write(text);
    }

    private IEnumerable<Column> Columns(Probe[] probes)
    {
        foreach ((int k, Axis axis) in result.Grid.Axes.Index())
        {
            yield return Numbers(axis.Name, probe => Wording.Nearest(probe.Point[k], ShortDigits));
        }

        yield return Numbers("value", probe => Number(probe.Value, probe.GridError));
        yield return Numbers("±", probe => Error(probe.Value, probe.GridError));
        yield return Numbers("density", probe => probe.Density is { } m ? Number(m, probe.DensityGridError) : null);
        yield return Numbers("±", probe => probe.Density is { } m ? Error(m, probe.DensityGridError) : null);

        IEnumerable<string> controls = probes
            .SelectMany(probe => probe.Control, (_, control) => control.Name)
            .Distinct();
        foreach ((int k, string name) in controls.Index())
        {
            Func<double[], GridError>? errors = result.Study?.ErrorsOfControl(name);
            yield return Numbers(name, probe =>
                k < probe.Control.Count ? Control(probe.Control[k], errors?.Invoke(probe.Point)) : null
            );
        }

        yield return Numbers("Isaacs gap", probe => probe.IsaacsGap is { } gap ? Gap(gap) : null);

        string title = probes.Select(probe => probe.State?.Name).OfType<string>().FirstOrDefault("");
        yield return new Column(Heading.Words(title), probe => probe.State?.Word);

        int laterDigits = result.Run.Reason is null ? ShortDigits : RoughDigits;
        foreach ((int k, TimeSlice slice) in result.Slices.Index())
        {
            string heading = GridResult.NameAt("value", slice.Time);
            yield return Numbers(heading, probe => Wording.Nearest(probe.Later[k].Value, laterDigits));
        }

        static Column Numbers(string title, Func<Probe, string?> cell) => new(Heading.Numbers(title), cell);
    }

    private static string Gap(double gap) => gap == 0 ? "none" : Wording.Nearest(gap, RoughDigits);

    private string Number(double value, GridError? error) =>
        error?.Estimate is { } estimate
            ? EarnedDigits.Of(value, estimate).Number
            : Wording.Nearest(value, UnstudiedDigits);

    private static string? Error(double value, GridError? error)
    {
        if (error is null || error == GridError.InfiniteValue)
        {
            return null;
        }

        return error.Estimate is { } estimate ? EarnedDigits.Of(value, estimate).Error : "?";
    }

    /// <summary>
    /// A control from the file's list is exact. One that is computed from the gradient is rounded to its own error.
    /// </summary>
    private string Control((string Name, double Value) control, GridError? error)
    {
        if (IsListed(control.Name))
        {
            return Wording.Nearest(control.Value, ShortDigits);
        }

        return error?.Estimate is { } estimate
            ? EarnedDigits.Of(control.Value, estimate).Number
            : Wording.Nearest(control.Value, Math.Min(ShortDigits, UnstudiedDigits));
    }

    private bool IsListed(string control) =>
        problem is IsaacsProblem equation
            ? equation.MaxControls.Names.Contains(control) || equation.MinControls.Names.Contains(control)
            : problem is ControlProblem;

    private IEnumerable<string> Notes(Probe[] probes)
    {
        if (result.Study is null)
        {
            yield return WhyNoEstimate();
            yield break;
        }

        IEnumerable<GridError?> atPoints = probes.SelectMany(probe =>
            new[] { probe.GridError, probe.DensityGridError }
        );
        GridError[] errors = [.. atPoints.Append(result.Study.ErgodicConstant).OfType<GridError>()];
        if (errors.Any(error => error.Estimate is not null))
        {
            yield return "± is the distance to the continuous solution, as estimated from other grids.";
        }

        if (result.Slices.Count > 0)
        {
            yield return "The values at the kept times are the grid's own; their error was not estimated.";
        }

        foreach (GridError error in errors.Distinct())
        {
            if (error.Estimate is null && error != GridError.InfiniteValue)
            {
                yield return $"? No digit is certain: {error.Reason}.";
            }
        }
    }

    private string WhyNoEstimate()
    {
        if (result.Run.Reason is not null)
        {
            return $"No digit is certain: {GridError.NotConverged.Reason}.";
        }

        string how = wantsGridDigits ? "these are the digits of its own solution" : "--at does that";
        return $"The grid's error was not estimated; {how}.";
    }

    /// <summary>A heading, and the text for a probe; null where it has none.</summary>
    private sealed record Column(Heading Heading, Func<Probe, string?> Cell);
}
