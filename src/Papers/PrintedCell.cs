namespace StochasticGames.Papers;

/// <summary>A number that a paper prints, with the verdict on record.</summary>
/// <remarks>
/// An erratum has a correction: what the paper's own definitions give, as a test derives it without the solvers.
/// </remarks>
internal sealed record PrintedCell(
    string Table,
    string Row,
    string Column,
    PrintedNumber Printed,
    Verdict Recorded,
    PrintedNumber? Correction,
    string? Note
)
{
    /// <summary>A count below this must be equal to be exact, since one more would be over a hundredth off.</summary>
    private const int SmallCount = 100;

    private const double CloseShare = 0.1;

    /// <summary>The one rule for all papers.</summary>
    public Verdict Judge(Measurement measured)
    {
        if (measured.Kind == Quantity.Seconds)
        {
            return Verdict.Timing;
        }

        if (IsExact(measured))
        {
            return Verdict.Exact;
        }

        if (MatchesCorrection(measured))
        {
            return Verdict.Erratum;
        }

        return IsClose(measured) ? Verdict.Close : Verdict.Differs;
    }

    /// <summary>
    /// From the fields <c>table | row | column | printed | verdict [correction] | note</c> of a line of printed.txt.
    /// </summary>
    public static PrintedCell Parse(string[] fields)
    {
        string[] verdict = fields[4].Split(' ');
        return new PrintedCell(
            Table: fields[0],
            Row: fields[1],
            Column: fields[2],
            Printed: new PrintedNumber(fields[3]),
            Recorded: Enum.Parse<Verdict>(verdict[0], ignoreCase: true),
            Correction: verdict.Length > 1 ? new PrintedNumber(verdict[1]) : null,
            Note: fields.ElementAtOrDefault(5)
        );
    }

    private bool IsExact(Measurement measured)
    {
        bool isSmallCount = measured.Kind == Quantity.Count && Printed.Value < SmallCount;
        return isSmallCount ? measured.Value == Printed.Value : Printed.Matches(measured.Value);
    }

    private bool MatchesCorrection(Measurement measured)
    {
        if (Correction is not { } correction)
        {
            return false;
        }

        return measured.Kind == Quantity.Count
            ? measured.Value == correction.Value
            : correction.Matches(measured.Value);
    }

    private bool IsClose(Measurement measured)
    {
        double distance = Math.Abs(measured.Value - Printed.Value);
        bool isOffByOne = measured.Kind == Quantity.Count && distance <= 1;
        bool bothNegligible = Math.Max(Math.Abs(Printed.Value), Math.Abs(measured.Value)) < measured.Negligible;
        return distance <= CloseShare * Math.Abs(Printed.Value) || isOffByOne || bothNegligible;
    }
}
