using System.Globalization;

namespace StochasticGames.Papers;

/// <summary>A computed number beside the printed one, or a theorem's claim as measured.</summary>
internal sealed record Cell(
    string Paper,
    string Table,
    string Row,
    string Column,
    PrintedNumber? Printed,
    double Computed,
    Verdict Verdict,
    Verdict Recorded,
    string? Note
)
{
    private const int TimeDigits = 3;
    private const int LeastDigits = 4;

    public string PrintedText => Printed?.Text ?? "";

    /// <summary>In the print's notation, with one digit more.</summary>
    public string ComputedText
    {
        get
        {
            if (Verdict == Verdict.Timing)
            {
                return Wording.Nearest(Computed, TimeDigits);
            }

            if (Printed is not { } printed)
            {
                return Wording.Nearest(Computed, LeastDigits);
            }

            if (printed.HasExponent)
            {
                return Computed.ToString(
                    $"0.{new string('0', printed.SignificantDigits)}e0",
                    CultureInfo.InvariantCulture
                );
            }

            return Wording.Nearest(Computed, Math.Max(LeastDigits, printed.SignificantDigits + 1));
        }
    }

    /// <summary>Agreeing with a known misprint counts as worse.</summary>
    public bool IsWorseThanRecorded => Verdict != Recorded && !IsBetterThanRecorded;

    private bool IsBetterThanRecorded =>
        Recorded switch
        {
            Verdict.Close => Verdict == Verdict.Exact,
            Verdict.Differs => Verdict is Verdict.Exact or Verdict.Close,
            _ => false,
        };
}
