namespace StochasticGames.Verification;

/// <summary>How hard a <see cref="Gate"/> tries.</summary>
public sealed record GateOptions
{
    /// <summary>The same seed gives the same cases.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Multiplies the number of random cases of each law.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>The most inputs to try while shrinking a failure.</summary>
    public int ShrinkSteps { get; init; } = 2000;

    /// <summary>A case that takes longer fails its law as a hang. It does not apply under a debugger.</summary>
    public TimeSpan CaseTimeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Where failing inputs are saved; null for nowhere.</summary>
    public string? SaveDirectory { get; init; } = Path.Combine(AppContext.BaseDirectory, "gate-failures");

    /// <summary>
    /// Passes over a case in which the solver throws <see cref="NotSupportedException"/>, for a method or a criterion
    /// that it lacks.
    /// </summary>
    public bool SkipUnsupported { get; init; }
}
