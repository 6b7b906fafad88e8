using System.Diagnostics;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using StochasticGames.Formats.Text;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Formulas;

/// <summary>
/// The statements of one compiled delegate. A definition becomes a local variable when it is first used.
/// </summary>
/// <param name="file">The file's definitions, constants and variables.</param>
internal sealed class DelegateBody(FormulaCompiler file)
{
    /// <summary>What each name stands for: the inputs, and the definitions and constants that have been used.</summary>
    private readonly Dictionary<string, Expression> known = [];

    /// <summary>
    /// The definitions whose translation has begun. One that is met again before it is known is circular.
    /// </summary>
    private readonly HashSet<string> begun = [];
    private readonly List<ParameterExpression> locals = [];
    private readonly List<Expression> statements = [];

    /// <summary>The parameter that holds the state, at which arrays are read; null if there is none.</summary>
    private ParameterExpression? state;

    /// <summary>Names the entries of a parameter that is a span, or a parameter that is one number.</summary>
    public void AddInputs(IReadOnlyList<string> names, ParameterExpression parameter)
    {
        if (names.SequenceEqual(file.State))
        {
            state = parameter;
        }

        for (int index = 0; index < names.Count; index++)
        {
            Expression input =
                parameter.Type == typeof(double)
                    ? parameter
                    : CallHelper(nameof(Functions.Get), parameter, Expression.Constant(index));
            known.Add(names[index], input);
        }
    }

    public Expression Translate(Definition definition) =>
        Definition.NamingErrors(definition.Source, () => Translate(definition.Formula));

    /// <summary>A block has the value of its last statement.</summary>
    public void Return(Expression value) => statements.Add(value);

    public void Store(ParameterExpression span, int index, Expression value)
    {
        ParameterExpression local = Local(value);
        statements.Add(CallHelper(nameof(Functions.Set), span, Expression.Constant(index), local));
    }

    public BlockExpression Block() => Expression.Block(locals, statements);

    private static MethodCallExpression CallHelper(string name, params Expression[] arguments) =>
        Expression.Call(typeof(Functions), name, typeArguments: null, arguments);

    private ParameterExpression Local(Expression value)
    {
        ParameterExpression local = Expression.Variable(typeof(double));
        locals.Add(local);
        statements.Add(Expression.Assign(local, value));
        return local;
    }

    private Expression Translate(Formula formula)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return formula switch
        {
            Formula.Call call => Functions.Apply(call.Function, Array.ConvertAll(call.Arguments, Translate)),
            Formula.Name name => Meaning(name.Text),
            Formula.Number number => Expression.Constant(number.Value),
            _ => throw new UnreachableException(),
        };
    }

    private Expression Meaning(string name)
    {
        if (!known.TryGetValue(name, out Expression? meaning))
        {
            meaning = Resolve(name);
            known[name] = meaning;
        }

        return meaning;
    }

    private Expression Resolve(string name)
    {
        if (file.Definitions.TryGetValue(name, out Definition? definition))
        {
            if (!begun.Add(name))
            {
                throw new InvalidInputException($"{Wording.Quote(name)} is defined in terms of itself");
            }

            // A number stays a constant, so that a power such as x^n can still be multiplied out.
            Expression value = Translate(definition);
            return value is ConstantExpression ? value : Local(value);
        }

        if (file.Constants.TryGetValue(name, out double constant))
        {
            return Expression.Constant(constant);
        }

        if (state is not null && file.Arrays.TryGetValue(name, out var array))
        {
            Expression function = Expression.Constant(array.Function);
            return Local(Expression.Call(function, nameof(GridArray.At), typeArguments: null, state));
        }

        if (file.Variables.Contains(name))
        {
            throw new InvalidInputException($"{Wording.Quote(name)} cannot be used here");
        }

        string suggestion = Spelling.Suggestion(
            name,
            [.. known.Keys, .. file.Definitions.Keys, .. file.Constants.Keys, .. file.Arrays.Keys]
        );
        throw new InvalidInputException($"unknown name {Wording.Quote(name)}{suggestion}");
    }
}
