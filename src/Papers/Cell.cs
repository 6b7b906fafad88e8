namespace StochasticGames.Papers;

/// <summary>A computed number beside the printed one, or a theorem's claim as measured.</summary>
internal sealed record Cell(string Paper, string Table, string Row, string Column, PrintedNumber? Printed, double Computed, Verdict Verdict, Verdict Recorded, string? Note)
{
    /// <summary>With one digit more than the print has; a time with three.</summary>
    public string ComputedText => Wording.Nearest(Computed, Verdict == Verdict.Timing ? 3 : Math.Max(4, 1 + (Printed?.Text.Split('e')[0].TrimStart('0', '.').Count(char.IsAsciiDigit) ?? 3)));

    /// <summary>Agreeing with a known misprint counts as worse.</summary>
    public bool IsWorseThanRecorded => Verdict != Recorded && (Recorded, Verdict) is not ((Verdict.Close, Verdict.Exact) or (Verdict.Differs, Verdict.Exact or Verdict.Close));
}
