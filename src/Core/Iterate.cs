namespace StochasticGames;

/// <summary>What a solver shows its observer, once for the start and once after each iteration.</summary>
public readonly ref struct Iterate
{
    /// <summary>Describes an iterate.</summary>
    /// <param name="number">0 for the start, then 1, 2, ….</param>
    /// <param name="residual">How far it is from satisfying the equation, in the maximum norm.</param>
    /// <param name="gap">The width of the bounds that are proven from it; infinite if there are none.</param>
    /// <param name="values">Its values, which are not copied.</param>
    public Iterate(int number, double residual, double gap, ReadOnlySpan<double> values)
    {
        Number = number;
        Residual = residual;
        Gap = gap;
        Values = values;
    }

    /// <summary>0 for the start, then 1, 2, ….</summary>
    public int Number { get; }

    /// <summary>How far <see cref="Values"/> is from satisfying the equation, in the maximum norm.</summary>
    public double Residual { get; }

    /// <summary>The width of the bounds proven from this iterate; infinite where none were.</summary>
    public double Gap { get; }

    /// <summary>The iterate itself. Copy it to keep it.</summary>
    public ReadOnlySpan<double> Values { get; }
}
