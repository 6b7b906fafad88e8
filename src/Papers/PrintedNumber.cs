using System.Globalization;

namespace StochasticGames.Papers;

/// <summary>A number with the digits that it was printed with.</summary>
internal readonly record struct PrintedNumber(string Text)
{
    public double Value => double.Parse(Text, CultureInfo.InvariantCulture);

    /// <summary>One unit in the last digit.</summary>
    public double Unit
    {
        get
        {
            string[] parts = Text.Split('e');
            int decimals = parts[0].Contains('.', StringComparison.Ordinal) ? parts[0].Split('.')[1].Length : 0;
            return Math.Pow(10, (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - decimals);
        }
    }

    /// <summary>Whether x, rounded to these digits, is at most one unit away.</summary>
    public bool Matches(double x) => Math.Abs(Math.Round(x / Unit) - Math.Round(Value / Unit)) <= 1;
}
