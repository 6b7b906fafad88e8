namespace StochasticGames.Papers;

/// <summary>A computed number beside the printed one, or a theorem's claim as measured.</summary>
internal sealed record Cell(string Paper, string Table, string Row, string Column, PrintedNumber? Printed, double Computed, Verdict Verdict, Verdict Recorded, string? Note)
{
    /// <summary>Agreeing with a known misprint counts as worse.</summary>
    public bool IsWorseThanRecorded => Verdict != Recorded && (Recorded, Verdict) is not ((Verdict.Close, Verdict.Exact) or (Verdict.Differs, Verdict.Exact or Verdict.Close));
}
