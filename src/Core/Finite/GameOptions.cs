namespace StochasticGames.Finite;

/// <summary>How to solve a finite game, and when to stop.</summary>
public sealed record GameOptions
{
    /// <summary>The algorithm.</summary>
    public GameMethod Method { get; init; }

    /// <summary>The widest that the bounds may be, relative to the largest |value|. With 0, the solver goes on until rounding stops it.</summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>Stops the solver early, with the best bounds so far.</summary>
    public int MaxIterations { get; init; } = 1_000_000;

    /// <summary>The m of the modified methods.</summary>
    public int Steps { get; init; } = 10;

    /// <summary>Gives m for iterations 1, 2, …, in place of <see cref="Steps"/>.</summary>
    public Func<int, int>? StepsByIteration { get; init; }

    /// <summary>The order of <see cref="GameMethod.GaussSeidel"/>.</summary>
    public SweepOrder Order { get; init; }

    /// <summary>Each state once: the given order.</summary>
    public IReadOnlyList<int>? Sequence { get; init; }

    /// <summary>The first iterate, v₀. Zero by default.</summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>The most threads to use; null for all cores. It never changes a bit of the result.</summary>
    public int? Threads { get; init; }

    /// <summary>Is shown each iterate, on the calling thread.</summary>
    public Action<Iterate>? Observer { get; init; }

    /// <summary>Whether each iteration is one sweep, as opposed to a policy step.</summary>
    internal bool OnlySweeps => Method is GameMethod.ValueIteration or GameMethod.GaussSeidel;

    internal int StepsAt(int iteration) => (StepsByIteration?.Invoke(iteration) ?? Steps) is >= 1 and var steps
        ? steps
        : throw new InvalidInputException($"the number of steps must be at least 1, and is not at iteration {iteration}");

    /// <summary>Refuses what cannot be run on this game, and returns a fresh copy of the first iterate.</summary>
    internal double[] ValidatedStart(MarkovGame game)
    {
        string? fault =
            !Enum.IsDefined(Method) ? $"there is no method {Method}"
            : Tolerance is not (>= 0 and < 1) ? $"the tolerance must be at least 0 and below 1, but is {Wording.Number(Tolerance)}"
            : MaxIterations < 0 ? "the iteration limit must not be negative"
            : Steps < 1 ? "the number of steps must be at least 1"
            : Threads < 1 ? "the number of threads must be at least 1"
            : Method == GameMethod.PolicyIteration && !game.HasPerfectInformation
                ? "policy-iteration is for turn-based games and MDPs; for simultaneous moves use hoffman-karp or auto"
            : Method is GameMethod.Newton or GameMethod.ModifiedNewton or GameMethod.ModifiedHoffmanKarp && game.Criterion != Criterion.Discounted
                ? $"{Wording.Keyword(Method)} needs a discount; without one use auto, value-iteration, gauss-seidel, hoffman-karp or policy-iteration"
            : null;
        if (fault is not null)
        {
            throw new InvalidInputException(fault);
        }

        double[] start = Start is null ? new double[game.StateCount] : [.. Start];
        game.CheckValues(start, "the start");
        return start;
    }
}
