namespace StochasticGames.Formats.Formulas;

/// <summary>A parsed formula. Operators are calls, named by their symbols.</summary>
internal abstract record Formula
{
    internal sealed record Number(double Value) : Formula;

    internal sealed record Name(string Text) : Formula;

    internal sealed record Call(string Function, params Formula[] Arguments) : Formula;
}
