using System.Globalization;

namespace StochasticGames.Papers;

/// <summary>A number with the digits that it was printed with.</summary>
internal readonly record struct PrintedNumber(string Text)
{
    public double Value => double.Parse(Text, CultureInfo.InvariantCulture);

    public bool HasExponent => Text.Contains('e', StringComparison.Ordinal);

    public int SignificantDigits => Mantissa.TrimStart('0', '.').Count(char.IsAsciiDigit);

    /// <summary>One unit in the last digit.</summary>
    public double Unit => Math.Pow(10, Exponent - Decimals);

    private string Mantissa => Text.Split('e')[0];

    private int Exponent => HasExponent ? int.Parse(Text.Split('e')[1], CultureInfo.InvariantCulture) : 0;

    private int Decimals => Mantissa.Contains('.', StringComparison.Ordinal) ? Mantissa.Split('.')[1].Length : 0;

    /// <summary>Whether x, rounded to these digits, is at most one unit away.</summary>
    public bool Matches(double x) => Math.Abs(Math.Round(x / Unit) - Math.Round(Value / Unit)) <= 1;
}
