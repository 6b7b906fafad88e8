using System.Diagnostics;
using StochasticGames.Formats.Toml;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Formulas;

/// <summary>Bounds a formula over a box. It takes a formula that <see cref="FormulaCompiler"/> has accepted.</summary>
internal sealed class IntervalFormula
{
    /// <summary>More results than this are kept on the heap.</summary>
    private const int MostOnStack = 256;

    private readonly FormulaCompiler file;
    private readonly int variables;

    /// <summary>Each gives one more result from those before it. The first results are the variables.</summary>
    private readonly List<Operation> operations = [];

    /// <summary>The result that each name stands for, so that a definition is computed once.</summary>
    private readonly Dictionary<string, int> named = [];

    /// <summary>The result that is the whole formula.</summary>
    private readonly int answer;

    /// <param name="formula">A formula of the state.</param>
    /// <param name="file">The file's axes, definitions, constants and arrays.</param>
    public IntervalFormula(TomlValue formula, FormulaCompiler file)
    {
        this.file = file;
        variables = file.State.Count;
        foreach ((int index, string name) in file.State.Index())
        {
            named[name] = index;
        }

        answer = Translate(Definition.Parse(formula).Formula);
    }

    private delegate Interval Operation(ReadOnlySpan<Interval> results);

    /// <summary>Bounds on the formula over the box with these two corners.</summary>
    public Interval Over(ReadOnlySpan<double> low, ReadOnlySpan<double> high)
    {
        int count = variables + operations.Count;
        Span<Interval> results = count <= MostOnStack ? stackalloc Interval[count] : new Interval[count];
        for (int k = 0; k < variables; k++)
        {
            results[k] = new Interval(low[k], high[k]);
        }

        for (int i = 0; i < operations.Count; i++)
        {
            results[variables + i] = operations[i](results);
        }

        return results[answer];
    }

    private static Interval Range(GridArray array, ReadOnlySpan<Interval> box)
    {
        Span<double> low = stackalloc double[box.Length];
        Span<double> high = stackalloc double[box.Length];
        for (int k = 0; k < box.Length; k++)
        {
            low[k] = box[k].Low;
            high[k] = box[k].High;
        }

        (double least, double most) = array.Over(low, high);
        return new Interval(least, most);
    }

    /// <returns>The index of the operation's result, as do the methods below.</returns>
    private int Add(Operation operation)
    {
        operations.Add(operation);
        return variables + operations.Count - 1;
    }

    private int Constant(double value) => Add(_ => new Interval(value, value));

    private int Translate(Formula formula) =>
        formula switch
        {
            Formula.Call call => Apply(call.Function, Array.ConvertAll(call.Arguments, Translate)),
            Formula.Name name => Resolve(name.Text),
            Formula.Number number => Constant(number.Value),
            _ => throw new UnreachableException(),
        };

    private int Resolve(string name)
    {
        if (!named.TryGetValue(name, out int result))
        {
            result = Meaning(name);
            named[name] = result;
        }

        return result;
    }

    private int Meaning(string name)
    {
        if (file.Definitions.TryGetValue(name, out Definition? definition))
        {
            return Translate(definition.Formula);
        }

        if (file.Arrays.TryGetValue(name, out var array))
        {
            return Add(results => Range(array.Function, results[..variables]));
        }

        return Constant(file.Constants[name]);
    }

    private int Apply(string function, int[] arguments)
    {
        if (function == "if")
        {
            return Add(results => Interval.If(results[arguments[0]], results[arguments[1]], results[arguments[2]]));
        }

        if (arguments is [int only])
        {
            Func<Interval, Interval> unary = Interval.Unary(function);
            return Add(results => unary(results[only]));
        }

        // min and max may have more than two.
        Func<Interval, Interval, Interval> binary = Interval.Binary(function);
        return arguments.Aggregate((left, right) => Add(results => binary(results[left], results[right])));
    }
}
