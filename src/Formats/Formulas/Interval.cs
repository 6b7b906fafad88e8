namespace StochasticGames.Formats.Formulas;

/// <summary>
/// Bounds on what a formula computes over a box. Rounding keeps order, so the same operations on the ends enclose the
/// formula as it is evaluated in doubles. Where a formula is undefined, the bounds say nothing.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval False => new(0, 0);

    public static Interval True => new(1, 1);

    public static Interval Whole => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>All the values of the sine, and so of the cosine.</summary>
    private static Interval Sine => new(-1, 1);

    private bool HasZero => Low <= 0 && High >= 0;

    private bool IsPoint => Low == High;

    /// <summary>Bounds for one of <see cref="Functions"/>; <see cref="Whole"/> for any that has no rule here.</summary>
    public static Func<Interval, Interval> Unary(string function) =>
        function switch
        {
            "-" => a => new Interval(-a.High, -a.Low),
            "abs" => Abs,
            "sqrt" => Monotone(Math.Sqrt, least: 0),
            "exp" => Monotone(Math.Exp),
            "log" => Monotone(Math.Log, least: 0),
            "sin" => a => Wave(a, Math.Sin, crest: Math.PI / 2),
            "cos" => a => Wave(a, Math.Cos, crest: 0),
            "tan" => Tangent,
            "asin" => Monotone(Math.Asin, least: -1, greatest: 1),
            "acos" => Monotone(Math.Acos, least: -1, greatest: 1),
            "atan" => Monotone(Math.Atan),
            "sinh" => Monotone(Math.Sinh),
            "cosh" => a => Spanning(Math.Cosh(Abs(a).Low), Math.Cosh(Abs(a).High)),
            "tanh" => Monotone(Math.Tanh),
            "asinh" => Monotone(Math.Asinh),
            "acosh" => Monotone(Math.Acosh, least: 1),
            "atanh" => Monotone(Math.Atanh, least: -1, greatest: 1),
            "floor" => Monotone(Math.Floor),
            _ => _ => Whole,
        };

    public static Func<Interval, Interval, Interval> Binary(string function) =>
        function switch
        {
            "+" => (a, b) => Spanning(a.Low + b.Low, a.High + b.High),
            "-" => (a, b) => Spanning(a.Low - b.High, a.High - b.Low),
            "*" => (a, b) => AtCorners(a, b, (x, y) => x * y),
            "/" => (a, b) => b.HasZero ? Whole : AtCorners(a, b, (x, y) => x / y),
            "^" => Power,
            "<" => Less,
            ">" => (a, b) => Less(b, a),
            "<=" => (a, b) => Not(Less(b, a)),
            ">=" => (a, b) => Not(Less(a, b)),
            "==" => Equal,
            "!=" => (a, b) => Not(Equal(a, b)),
            "and" => (a, b) => If(a, If(b, True, False), False),
            "or" => (a, b) => If(a, True, If(b, True, False)),
            "min" => (a, b) => new Interval(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High)),
            "max" => (a, b) => new Interval(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High)),
            "atan2" => Angle,
            _ => (_, _) => Whole,
        };

    public static Interval If(Interval condition, Interval then, Interval otherwise)
    {
        if (condition == False)
        {
            return otherwise;
        }

        return condition.HasZero ? Hull(then, otherwise) : then;
    }

    /// <summary>The interval between two numbers, in either order.</summary>
    private static Interval Spanning(double a, double b) =>
        double.IsNaN(a) || double.IsNaN(b) ? Whole : new Interval(Math.Min(a, b), Math.Max(a, b));

    private static Interval Hull(Interval a, Interval b) => new(Math.Min(a.Low, b.Low), Math.Max(a.High, b.High));

    /// <summary>For a function that is monotone in each argument while the other is fixed.</summary>
    private static Interval AtCorners(Interval a, Interval b, Func<double, double, double> f) =>
        Hull(Spanning(f(a.Low, b.Low), f(a.Low, b.High)), Spanning(f(a.High, b.Low), f(a.High, b.High)));

    /// <summary>
    /// For a function that is monotone on its domain, from <paramref name="least"/> to <paramref name="greatest"/>.
    /// </summary>
    private static Func<Interval, Interval> Monotone(
        Func<double, double> f,
        double least = double.NegativeInfinity,
        double greatest = double.PositiveInfinity
    ) => a => Spanning(f(Math.Clamp(a.Low, least, greatest)), f(Math.Clamp(a.High, least, greatest)));

    private static Interval Abs(Interval a) =>
        a.HasZero ? new Interval(0, Math.Max(-a.Low, a.High)) : Spanning(Math.Abs(a.Low), Math.Abs(a.High));

    /// <summary>Whether the interval holds a point that is a whole number of periods from the given one.</summary>
    private static bool Recurs(Interval a, double point, double period) =>
        Math.Ceiling((a.Low - point) / period) <= Math.Floor((a.High - point) / period);

    /// <summary>For the sine or the cosine, which is 1 at its crest and −1 half a period on.</summary>
    private static Interval Wave(Interval a, Func<double, double> f, double crest)
    {
        Interval ends = Spanning(f(a.Low), f(a.High));
        bool hasTrough = Recurs(a, crest + Math.PI, Math.Tau);
        bool hasCrest = Recurs(a, crest, Math.Tau);
        double low = hasTrough ? Sine.Low : ends.Low;
        double high = hasCrest ? Sine.High : ends.High;
        return new Interval(low, high);
    }

    private static Interval Tangent(Interval a)
    {
        bool hasPole = Recurs(a, Math.PI / 2, Math.PI);
        return hasPole ? Whole : Spanning(Math.Tan(a.Low), Math.Tan(a.High));
    }

    private static Interval Power(Interval root, Interval exponent)
    {
        if (exponent.IsPoint && double.IsInteger(exponent.Low))
        {
            return WholePower(root, exponent.Low);
        }

        // A negative root has powers only at whole exponents, which a range of exponents may hold.
        if (root.Low < 0 && !exponent.IsPoint)
        {
            return Whole;
        }

        return AtCorners(root with { Low = Math.Max(0, root.Low) }, exponent, Math.Pow);
    }

    private static Interval WholePower(Interval root, double n)
    {
        bool hasPole = root.HasZero && n < 0;
        if (hasPole)
        {
            return Whole;
        }

        // An odd power is monotone in the root, and an even one in its size.
        Interval ends = double.IsEvenInteger(n) ? Abs(root) : root;
        return Spanning(WholePower(ends.Low, n), WholePower(ends.High, n));
    }

    /// <summary>Rounds as <see cref="Functions"/> does, which multiplies small powers out.</summary>
    private static double WholePower(double x, double n) =>
        n switch
        {
            2 => x * x,
            3 => x * x * x,
            4 => x * x * x * x,
            _ => Math.Pow(x, n),
        };

    /// <summary>The angle jumps from π to −π across the negative x axis.</summary>
    private static Interval Angle(Interval y, Interval x) =>
        y.HasZero && x.Low <= 0 ? new Interval(-Math.PI, Math.PI) : AtCorners(y, x, Math.Atan2);

    private static Interval Truth(bool always, bool sometimes)
    {
        double low = always ? 1 : 0;
        double high = sometimes ? 1 : 0;
        return new Interval(low, high);
    }

    private static Interval Not(Interval truth) => new(1 - truth.High, 1 - truth.Low);

    private static Interval Less(Interval a, Interval b) => Truth(always: a.High < b.Low, sometimes: a.Low < b.High);

    private static Interval Equal(Interval a, Interval b) =>
        Truth(always: a.IsPoint && a == b, sometimes: a.Low <= b.High && b.Low <= a.High);
}
