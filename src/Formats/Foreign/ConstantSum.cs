namespace StochasticGames.Formats.Foreign;

/// <summary>Checks that the two players' payoffs have the same sum throughout a game.</summary>
internal sealed class ConstantSum
{
    /// <summary>What printing with twelve digits leaves behind.</summary>
    private const double Tolerance = 1e-12;

    private const int Digits = 12;

    // The sum is known best from the smallest payoffs. Beside a penalty of 1e15 any small pair would pass.
    private double sum;

    /// <summary>
    /// The size of the pair that gave the sum. It starts infinite, so that the first pair always agrees.
    /// </summary>
    private double size = double.PositiveInfinity;

    public void Require(double own, double other, int line, int column)
    {
        double sizeHere = Math.Abs(own) + Math.Abs(other);
        bool agrees = Math.Abs(own + other - sum) <= Tolerance * (sizeHere + size);
        if (!agrees)
        {
            string here = Wording.Nearest(own + other, Digits);
            string before = Wording.Nearest(sum, Digits);
            throw new InvalidInputException(
                $"the payoffs sum to {here} here and to {before} before, so this is a general-sum game; "
                    + "only zero- and constant-sum games can be solved here",
                line: line,
                column: column
            );
        }

        if (sizeHere < size)
        {
            sum = own + other;
            size = sizeHere;
        }
    }
}
