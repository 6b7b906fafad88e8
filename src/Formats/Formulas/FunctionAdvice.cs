using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Formulas;

/// <summary>What to write in place of an unknown function.</summary>
internal static class FunctionAdvice
{
    /// <summary>
    /// The end of a message. Other languages' functions are looked up before spelling is tried, since they are often a
    /// letter away from one of ours that means something else, as sign is from sin.
    /// </summary>
    public static string For(string function, IEnumerable<string> known)
    {
        if (function == "ln")
        {
            return "; did you mean 'log'?";
        }

        return Equivalent(function) is { } formula ? $"; write {formula}" : Spelling.Suggestion(function, known);
    }

    private static string? Equivalent(string function) =>
        function.ToLowerInvariant() switch
        {
            "log2" => "log(x) / log(2)",
            "log10" or "lg" => "log(x) / log(10)",
            "log1p" => "log(1 + x)",
            "exp2" => "2^x",
            "expm1" => "exp(x) - 1",
            "sqr" => "x^2 or sqrt(x)",
            "cbrt" => "x^(1/3) for x >= 0",
            "pow" => "x^y",
            "sign" or "sgn" => "(x > 0) - (x < 0)",
            "sinc" => "if(x == 0, 1, sin(x) / x)",
            "cot" => "1 / tan(x)",
            "coth" => "1 / tanh(x)",
            "csc" => "1 / sin(x)",
            "sec" => "1 / cos(x)",
            "sech" => "1 / cosh(x)",
            "csch" => "1 / sinh(x)",
            "acot" => "atan2(1, x)",
            "sind" or "cosd" or "tand" => $"{function[..3]}(x * pi / 180)",
            "ceil" => "-floor(-x)",
            "mod" => "x - y * floor(x / y)",
            _ => null,
        };
}
