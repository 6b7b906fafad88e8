namespace StochasticGames.Papers;

/// <summary>A paper's experiments, and its printed numbers to hold them against.</summary>
internal sealed record Paper(string Name, string Citation, IReadOnlyList<PrintedCell> Printed, IReadOnlyList<Experiment> Experiments)
{
    public static IReadOnlyList<Paper> All { get; } = [OhnoZdrzalka.Experiments.Paper, Kushner.Experiments.Paper, AkianDetournay.Experiments.Paper, AllaFalconeKalise.Experiments.Paper, CamilliTang.Experiments.Paper];

    /// <summary>Runs an experiment. Measurements that the paper has no cell for are dropped.</summary>
    public IEnumerable<Cell> Reproduce(Experiment experiment, Engine engine, Action<Drawing>? draw = null)
    {
        var printed = Printed.Where(cell => cell.Table == experiment.Table).ToDictionary(cell => (cell.Row, cell.Column));
        foreach (Finding finding in experiment.Run(engine))
        {
            if (finding is not Measurement measured)
            {
                draw?.Invoke((Drawing)finding);
            }
            else if (measured.Holds is { } holds)
            {
                Verdict expected = measured.IsErratum ? Verdict.Erratum : Verdict.Holds;
                yield return new Cell(Name, experiment.Table, measured.Row, measured.Column, null, measured.Value, holds ? expected : Verdict.Fails, expected, measured.Note);
            }
            else if (printed.TryGetValue((measured.Row, measured.Column), out PrintedCell? cell))
            {
                yield return new Cell(Name, cell.Table, cell.Row, cell.Column, cell.Printed, measured.Value, cell.Judge(measured), cell.Recorded, cell.Note ?? measured.Note);
            }
        }
    }
}
