using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using static System.Linq.Expressions.Expression;

namespace StochasticGames.Formats.Formulas;

/// <summary>
/// What each operator and function of a formula computes. True is 1 and false is 0. A comparison or a condition passes
/// a NaN on, so that it is refused and not taken for false.
/// </summary>
internal static class Functions
{
    /// <summary>Each is the method of <see cref="Math"/> with the same name.</summary>
    private static readonly string[] OfOne =
    [
        "abs",
        "sqrt",
        "exp",
        "log",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "tanh",
        "asinh",
        "acosh",
        "atanh",
        "floor",
    ];

    private static readonly Expression One = Constant(1.0);
    private static readonly Expression Zero = Constant(0.0);
    private static readonly Expression NotANumber = Constant(double.NaN);

    public static Expression Apply(string function, Expression[] arguments) =>
        (function, arguments) switch
        {
            ("-", [var a]) => Negate(a),
            ("+", [var a, var b]) => Add(a, b),
            ("-", [var a, var b]) => Subtract(a, b),
            ("*", [var a, var b]) => Multiply(a, b),
            ("/", [var a, var b]) => Divide(a, b),
            ("^", [var a, var b]) => RaisedTo(a, b),
            ("<", [var a, var b]) => Compare(a, b, holds: LessThan, fails: GreaterThanOrEqual),
            ("<=", [var a, var b]) => Compare(a, b, holds: LessThanOrEqual, fails: GreaterThan),
            (">", [var a, var b]) => Compare(a, b, holds: GreaterThan, fails: LessThanOrEqual),
            (">=", [var a, var b]) => Compare(a, b, holds: GreaterThanOrEqual, fails: LessThan),
            ("==", [var a, var b]) => Compare(a, b, holds: Equal, fails: Differ),
            ("!=", [var a, var b]) => Compare(a, b, holds: Differ, fails: Equal),
            ("and", [var a, var b]) => If(a, If(b, One, Zero), Zero),
            ("or", [var a, var b]) => If(a, One, If(b, One, Zero)),
            ("if", [var condition, var a, var b]) => If(condition, a, b),
            ("min" or "max", { Length: >= 2 }) => arguments.Aggregate((a, b) => CallMath(function, a, b)),
            ("atan2", [var a, var b]) => CallMath(function, a, b),
            (_, [var a]) when OfOne.Contains(function) => CallMath(function, a),
            _ => throw new InvalidInputException(WhyNotApplicable(function)),
        };

    /// <summary>Expression trees cannot index a span, so compiled formulas call these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Get(ReadOnlySpan<double> span, int index) => span[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(Span<double> span, int index, double value) => span[index] = value;

    private static string WhyNotApplicable(string function)
    {
        if (function == "if")
        {
            return "'if' takes a condition and two values";
        }

        if (function is "min" or "max" or "atan2")
        {
            return $"'{function}' takes two arguments";
        }

        if (OfOne.Contains(function))
        {
            return $"'{function}' takes one argument";
        }

        string advice = FunctionAdvice.For(function, [.. OfOne, "if", "min", "max", "atan2"]);
        return $"unknown function {Wording.Quote(function)}{advice}";
    }

    private static MethodCallExpression CallMath(string function, params Expression[] arguments)
    {
        string method = char.ToUpperInvariant(function[0]) + function[1..];
        return Call(typeof(Math), method, typeArguments: null, arguments);
    }

    /// <summary>
    /// Small whole powers are multiplied out, which is faster. <see cref="Interval"/> rounds them alike.
    /// </summary>
    private static Expression RaisedTo(Expression root, Expression exponent)
    {
        if (exponent is ConstantExpression { Value: double n and (2.0 or 3.0 or 4.0) })
        {
            return Once(root, factor => Enumerable.Repeat(factor, (int)n).Aggregate(Multiply));
        }

        return CallMath("pow", root, exponent);
    }

    /// <summary>Computes a value once, for an expression that uses it several times.</summary>
    private static BlockExpression Once(Expression value, Func<Expression, Expression> use)
    {
        ParameterExpression variable = Variable(typeof(double));
        return Block([variable], Assign(variable, value), use(variable));
    }

    /// <summary>Unlike !=, this is false for a NaN.</summary>
    private static BinaryExpression Differ(Expression a, Expression b) => OrElse(LessThan(a, b), GreaterThan(a, b));

    /// <summary>Only the branch that is taken is computed.</summary>
    private static BlockExpression If(Expression condition, Expression then, Expression otherwise) =>
        Once(condition, truth =>
        {
            Expression isNumber = Equal(truth, truth);
            return Condition(Equal(truth, Zero), otherwise, Condition(isNumber, then, NotANumber));
        });

    /// <summary>1 if the comparison holds and 0 if it fails. With a NaN it does neither, and gives NaN.</summary>
    private static BlockExpression Compare(
        Expression left,
        Expression right,
        Func<Expression, Expression, Expression> holds,
        Func<Expression, Expression, Expression> fails
    )
    {
        return Once(left, a => Once(right, b => Truth(a, b)));

        Expression Truth(Expression a, Expression b) =>
            Condition(holds(a, b), One, Condition(fails(a, b), Zero, NotANumber));
    }
}
