using StochasticGames.Control;
using StochasticGames.Formats.Formulas;
using StochasticGames.Formats.Toml;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>A target or an obstacle that is given by a formula, so that whole boxes can be ruled out.</summary>
internal sealed class ControlRegion(ProblemSource source, TomlValue formula) : IEnclosure
{
    private readonly Field test = source.Field(formula);
    private readonly IntervalFormula range = new(formula, source.Formulas);

    /// <summary>
    /// A level-set function such as x² + y² − 1 would be true almost everywhere, so only 0 and 1 are taken.
    /// </summary>
    public bool Contains(ReadOnlySpan<double> x)
    {
        double truth = test(x);
        if (truth is not (0 or 1))
        {
            throw NotAComparison(truth, x);
        }

        return truth == 1;
    }

    public bool MayMeet(ReadOnlySpan<double> low, ReadOnlySpan<double> high) => range.Over(low, high) != Interval.False;

    public bool Fills(ReadOnlySpan<double> low, ReadOnlySpan<double> high) => range.Over(low, high) == Interval.True;

    private InvalidInputException NotAComparison(double value, ReadOnlySpan<double> x) =>
        new(
            $"'{formula.Key}' is {Wording.Number(value)} at {source.Grid.Describe(x)}, "
                + "but must be a comparison such as \"x^2 + y^2 <= 1\""
        );
}
