using StochasticGames.Formats.Toml;

namespace StochasticGames.Formats.Formulas;

/// <summary>
/// A parsed formula with the value of the file that it came from, whose key and place an error names.
/// </summary>
internal sealed record Definition(TomlValue Source, Formula Formula)
{
    public static Definition Parse(TomlValue value)
    {
        Formula formula = value.Content switch
        {
            double number => new Formula.Number(number),
            string text => NamingErrors(value, () => FormulaParser.Parse(text)),
            _ => throw value.Refusal($"{Wording.Quote(value.Key)} must be a number, or a formula in quotes"),
        };
        return new Definition(value, formula);
    }

    /// <summary>Gives the value's key and place to an error that has no place yet.</summary>
    public static T NamingErrors<T>(TomlValue value, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InvalidInputException e) when (e.Line == 0)
        {
            throw value.Refusal($"{Wording.Quote(value.Key)}: {e.Cause}");
        }
        catch (InsufficientExecutionStackException)
        {
            throw value.Refusal($"{Wording.Quote(value.Key)}: the formula and its definitions are nested too deeply");
        }
    }
}
