using System.Collections.Immutable;

namespace StochasticGames.Finite;

/// <summary>
/// A game's values and strategies, with bounds that hold whatever the status. <see cref="Max"/> earns at least
/// <see cref="Lower"/> against every opponent, and <see cref="Min"/> pays at most <see cref="Upper"/>.
/// </summary>
public sealed record GameSolution
{
    /// <summary>Why the solver stopped.</summary>
    public required SolveStatus Status { get; init; }

    /// <summary>Whether the bounds meet the tolerance.</summary>
    public bool Converged => Status == SolveStatus.Converged;

    /// <summary>In words, why the solver did not converge; otherwise null.</summary>
    public string? Reason { get; init; }

    /// <summary>The number of the last iterate.</summary>
    public required int Iterations { get; init; }

    /// <summary>‖Uv − v‖∞ at the iterate v from which the bounds were derived, less the gain if there is one.</summary>
    public required double Residual { get; init; }

    /// <summary>Each state's value, between its bounds. Under the average criterion it is relative to state 0, and its bounds are infinite.</summary>
    public required ImmutableArray<double> Values { get; init; }

    /// <summary>A proven lower bound on each state's value, rounding included.</summary>
    public required ImmutableArray<double> Lower { get; init; }

    /// <summary>A proven upper bound on each state's value, rounding included.</summary>
    public required ImmutableArray<double> Upper { get; init; }

    /// <summary>The gain under the average criterion; otherwise null.</summary>
    public Gain? Gain { get; init; }

    /// <summary>In words, the states where the value is infinite or play need not end.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>MAX's strategy.</summary>
    public required Strategy Max { get; init; }

    /// <summary>MIN's strategy.</summary>
    public required Strategy Min { get; init; }
}
