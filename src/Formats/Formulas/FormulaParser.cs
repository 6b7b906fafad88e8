using System.Globalization;
using Pidgin;
using StochasticGames.Formats.Text;
using static Pidgin.Parser;

namespace StochasticGames.Formats.Formulas;

/// <summary>
/// Parses a formula by this grammar, in which { } repeats and [ ] is optional. So −x^2 is −(x²), and 2^-x is allowed.
/// <code>
/// any         = conjunction { "or" conjunction }
/// conjunction = comparison { "and" comparison }
/// comparison  = sum [ relation sum ]
/// sum         = product { ("+" | "-") product }
/// product     = signed { ("*" | "/") signed }
/// signed      = { "-" | "+" } atom [ "^" signed ]
/// atom        = number | name [ "(" [ any { "," any } ] ")" ] | "(" any ")"
/// </code>
/// </summary>
internal static class FormulaParser
{
    public const int MostCharacters = 4000;

    // The parser recurses at each bracket and each power.
    public const int MostDepth = 50;
    private const int MostPowers = 200;

    /// <summary>The longer come first, or "&lt;" would be taken from "&lt;=".</summary>
    private static readonly string[] Relations = ["<=", ">=", "==", "!=", "<", ">"];

    // Each parser is made of those above it. Rec refers to one below, which does not exist yet.
    private static readonly Parser<char, string> Word = Token(
        Map((first, rest) => first + rest, Letter.Or(Char('_')), LetterOrDigit.Or(Char('_')).ManyString())
    );

    private static readonly Parser<char, Unit> Digits = Parser<char>.Token(char.IsAsciiDigit).SkipAtLeastOnce();

    private static readonly Parser<char, Unit> Mantissa = Parser<char>
        .Token(c => char.IsAsciiDigit(c) || c == '.')
        .SkipAtLeastOnce();

    private static readonly Parser<char, Unit> Exponent = OneOf('e', 'E').Then(OneOf('+', '-').Optional()).Then(Digits);

    private static readonly Parser<char, double?> Numeral = Mantissa
        .Then(Try(Exponent).Optional())
        .Slice((text, _) => FiniteNumber(text));

    private static readonly Parser<char, Formula> Number = Token(Numeral)
        .Assert(value => value is not null)
        .Select(Formula (value) => new Formula.Number(value!.Value));

    private static readonly Parser<char, IEnumerable<Formula>> Arguments = Bracketed(
        Rec(() => Any!).Separated(Symbol(","))
    );

    private static readonly Parser<char, Formula> Atom = OneOf(
        Number,
        Map(NameOrCall, Word, Arguments.Optional()),
        Bracketed(Rec(() => Any!))
    );

    private static readonly Parser<char, Formula> Signed = Map(
        SignedPower,
        Symbol("-").Or(Symbol("+")).Many(),
        Atom,
        Symbol("^").Then(Rec(() => Signed!)).Optional()
    );

    private static readonly Parser<char, Formula> Product = Chain(Signed, Symbol("*").Or(Symbol("/")));

    private static readonly Parser<char, Formula> Sum = Chain(Product, Symbol("+").Or(Symbol("-")));

    private static readonly Parser<char, Formula> Comparison = Map(
        (left, rest) => rest.HasValue ? Joined(left, rest.Value) : left,
        Sum,
        Continuation(OneOf(Relations.Select(Symbol)), Sum).Optional()
    );

    private static readonly Parser<char, Formula> Conjunction = Chain(Comparison, Keyword("and"));

    private static readonly Parser<char, Formula> Any = Chain(Conjunction, Keyword("or"));

    public static Formula Parse(string given)
    {
        string text = given.Replace(NumberText.TypesetMinus, '-');
        if (text.Length > MostCharacters || Depth(text) > MostDepth || text.Count(c => c == '^') > MostPowers)
        {
            throw new InvalidInputException(
                $"a formula may have {MostCharacters} characters, {MostDepth} nested brackets "
                    + $"and {MostPowers} powers; split it with [define]"
            );
        }

        Result<char, Formula> result = SkipWhitespaces.Then(Any).Before(Parser<char>.End).Parse(text);
        if (result.Success)
        {
            return result.Value;
        }

        int at = (int)result.Error!.ErrorOffset;
        if (at >= text.Length)
        {
            throw new InvalidInputException("the formula ends too early");
        }

        throw new InvalidInputException(
            $"the formula cannot be read from character {at + 1}, {Wording.Quote(text[at..])}{Hint(text[at])}"
        );
    }

    /// <summary>The most brackets that are open at once.</summary>
    private static int Depth(string text)
    {
        int open = 0;
        int most = 0;
        foreach (char c in text)
        {
            if (c == '(')
            {
                open++;
                most = Math.Max(most, open);
            }
            else if (c == ')')
            {
                open--;
            }
        }

        return most;
    }

    /// <summary>What was probably meant, by the character at which the parser stopped.</summary>
    private static string Hint(char stop) =>
        stop switch
        {
            '*' => "; a power is written ^",
            '<' or '>' => "; join two comparisons with 'and'",
            '=' => "; equality is written ==",
            ',' => "; a decimal is written with a point",
            _ when char.IsLetterOrDigit(stop) || stop == '(' => "; a product needs *",
            _ => "",
        };

    private static double? FiniteNumber(ReadOnlySpan<char> text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    private static Formula NameOrCall(string name, Maybe<IEnumerable<Formula>> arguments) =>
        arguments.HasValue ? new Formula.Call(name, [.. arguments.Value]) : new Formula.Name(name);

    private static Formula SignedPower(IEnumerable<string> signs, Formula root, Maybe<Formula> exponent)
    {
        Formula power = exponent.HasValue ? new Formula.Call("^", root, exponent.Value) : root;
        if (int.IsEvenInteger(signs.Count(sign => sign == "-")))
        {
            return power;
        }

        return power is Formula.Number number ? new Formula.Number(-number.Value) : new Formula.Call("-", power);
    }

    private static Formula Joined(Formula left, Tail tail) => new Formula.Call(tail.Operator, left, tail.Right);

    /// <summary>Each token takes the spaces after it.</summary>
    private static Parser<char, T> Token<T>(Parser<char, T> parser) => parser.Before(SkipWhitespaces);

    private static Parser<char, string> Symbol(string text) => Token(Try(String(text)));

    private static Parser<char, string> Keyword(string text) => Try(Word.Assert(word => word == text));

    private static Parser<char, T> Bracketed<T>(Parser<char, T> parser) => parser.Between(Symbol("("), Symbol(")"));

    private static Parser<char, Tail> Continuation(Parser<char, string> symbol, Parser<char, Formula> operand) =>
        symbol.Then(operand, (text, right) => new Tail(text, right));

    /// <summary>Operands with operators between them, grouped from the left.</summary>
    private static Parser<char, Formula> Chain(Parser<char, Formula> operand, Parser<char, string> symbol) =>
        Map((first, tails) => tails.Aggregate(first, Joined), operand, Continuation(symbol, operand).Many());

    /// <summary>An operator and the operand after it, such as "+ 1".</summary>
    private sealed record Tail(string Operator, Formula Right);
}
