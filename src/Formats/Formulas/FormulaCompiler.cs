using System.Linq.Expressions;
using System.Reflection;
using StochasticGames.Formats.Toml;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Formulas;

/// <summary>
/// Compiles a file's formulas to delegates that run like hand-written ones. A definition is computed once per call.
/// </summary>
internal sealed class FormulaCompiler
{
    private const int MostDefinitions = 200;

    public FormulaCompiler(IReadOnlyList<TomlValue> defined)
    {
        if (defined.Count > MostDefinitions)
        {
            throw defined[MostDefinitions].Refusal($"there may be {MostDefinitions} definitions");
        }

        Definitions = defined.ToDictionary(value => value.Key, Definition.Parse);
    }

    /// <summary>The entries of [define], by name.</summary>
    public IReadOnlyDictionary<string, Definition> Definitions { get; }

    /// <summary>Names with a fixed value.</summary>
    public Dictionary<string, double> Constants { get; } = new() { ["pi"] = Math.PI };

    /// <summary>Every variable of the problem, to tell one that is out of place from one that is misspelt.</summary>
    public HashSet<string> Variables { get; } = [];

    /// <summary>The entries of [data], by name. Each is a function of <see cref="State"/>.</summary>
    public Dictionary<string, (TomlValue Source, GridArray Function)> Arrays { get; } = [];

    /// <summary>The axes' names.</summary>
    public IReadOnlyList<string> State { get; set; } = [];

    /// <summary>A finite number, which may be written as a formula without variables.</summary>
    public double Constant(TomlValue value)
    {
        double number = value.Content is double given ? given : Compile<Func<double>>([value]).Invoke();
        if (!double.IsFinite(number))
        {
            throw value.Refusal($"{Wording.Quote(value.Key)} is {Wording.Number(number)}");
        }

        return number;
    }

    public int Count(TomlValue value)
    {
        double number = Constant(value);
        if (!double.IsInteger(number) || number is < 1 or > int.MaxValue)
        {
            throw value.Refusal($"{Wording.Quote(value.Key)} must be a whole number from 1 to {int.MaxValue}");
        }

        return (int)number;
    }

    /// <summary>
    /// Each of the delegate's leading parameters holds one group of <paramref name="inputs"/>: a span, or a number for
    /// a group of one. It returns the one output, or writes them all to a further span. A missing output is 0.
    /// </summary>
    public TDelegate Compile<TDelegate>(IReadOnlyList<TomlValue?> outputs, params IReadOnlyList<string>[] inputs)
        where TDelegate : Delegate
    {
        ParameterInfo[] signature = typeof(TDelegate).GetMethod("Invoke")!.GetParameters();
        ParameterExpression[] parameters = Array.ConvertAll(signature, info =>
            Expression.Parameter(info.ParameterType)
        );
        var body = new DelegateBody(this);
        for (int group = 0; group < inputs.Length; group++)
        {
            body.AddInputs(inputs[group], parameters[group]);
        }

        ParameterExpression? results = parameters.Length > inputs.Length ? parameters[inputs.Length] : null;
        foreach ((int index, TomlValue? output) in outputs.Index())
        {
            Expression value = output is null ? Expression.Constant(0.0) : body.Translate(Definition.Parse(output));
            if (results is null)
            {
                body.Return(value);
            }
            else
            {
                body.Store(results, index, value);
            }
        }

        // A constant is computed once, so machine code for it would not pay.
        bool isConstant = parameters.Length == 0;
        return Expression.Lambda<TDelegate>(body.Block(), parameters).Compile(preferInterpretation: isConstant);
    }

    /// <summary>Every name that these formulas use, directly or through a definition or an array.</summary>
    public HashSet<string> NamesIn(IEnumerable<TomlValue> values)
    {
        HashSet<string> names = [];
        var open = new Stack<Formula>(values.Select(value => Definition.Parse(value).Formula));
        while (open.TryPop(out Formula? formula))
        {
            if (formula is Formula.Call call)
            {
                Array.ForEach(call.Arguments, open.Push);
            }
            else if (formula is Formula.Name name)
            {
                bool isNew = names.Add(name.Text);
                if (isNew && Definitions.TryGetValue(name.Text, out Definition? definition))
                {
                    open.Push(definition.Formula);
                }
                else if (Arrays.ContainsKey(name.Text))
                {
                    names.UnionWith(State);
                }
            }
        }

        return names;
    }

    /// <summary>
    /// Declares a variable that the file names, unless formulas could not refer to it or its name is taken.
    /// </summary>
    public void Declare(TomlValue variable)
    {
        string name = variable.Key;
        if (!CanBeAName(name))
        {
            throw variable.Refusal($"the name {Wording.Quote(name)} must be letters, digits and underscores");
        }

        if (Constants.ContainsKey(name) || Definitions.ContainsKey(name) || Variables.Contains(name))
        {
            throw InUse(variable);
        }

        Variables.Add(name);
    }

    /// <summary>
    /// Declares a variable that the family itself names, unless an axis, a definition or an array has its name.
    /// </summary>
    public void Reserve(string name, IEnumerable<TomlValue> axes)
    {
        TomlValue? taken = axes.FirstOrDefault(axis => axis.Key == name) ?? Definitions.GetValueOrDefault(name)?.Source;
        taken ??= Arrays.GetValueOrDefault(name).Source;
        if (taken is not null)
        {
            throw InUse(taken);
        }

        Variables.Add(name);
    }

    private static bool CanBeAName(string word)
    {
        if (word is "" or "and" or "or" || char.IsDigit(word[0]))
        {
            return false;
        }

        return word.All(c => char.IsLetterOrDigit(c) || c == '_');
    }

    private static InvalidInputException InUse(TomlValue value) =>
        value.Refusal($"the name {Wording.Quote(value.Key)} is already in use");
}
