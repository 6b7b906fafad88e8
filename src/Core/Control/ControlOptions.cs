namespace StochasticGames.Control;

/// <summary>
/// How to solve a control problem. It has converged when <see cref="ControlSolution.ErrorBound"/> is at most the
/// tolerance times the largest finite |value|, and beside a huge penalty each value is accurate on its own scale too.
/// For minimum time, the observer is shown the Kruzhkov variable.
/// </summary>
public sealed record ControlOptions : SolverOptions
{
    /// <summary>The algorithm.</summary>
    public ControlMethod Method { get; init; }

    /// <summary>
    /// The paper's stopping rule for the named methods, in place of the tolerance: the C of ‖Vᵏ⁺¹ − Vᵏ‖∞ &lt; CΔx². The
    /// paper has 1/5.
    /// </summary>
    public double? Threshold { get; init; }

    /// <summary>The C that ends the coarse phase of <see cref="ControlMethod.Accelerated"/>.</summary>
    public double CoarseThreshold { get; init; } = 1;

    /// <summary>How many times wider that phase's mesh is.</summary>
    public int MeshRatio { get; init; } = 2;

    /// <summary>
    /// Evaluates policies with a linear solver, and not by the fixed-point iteration (3.1). A game's always are.
    /// </summary>
    public bool LinearEvaluation { get; init; }

    /// <summary>
    /// The constant V⁰ of the named methods, in the Kruzhkov variable for minimum time. By default it is 0, or 1 for
    /// minimum time. <see cref="ControlMethod.Monotone"/> always starts from the greatest constant subsolution that is
    /// not above 0.
    /// </summary>
    public double? Start { get; init; }

    /// <summary>
    /// The control that <see cref="ControlMethod.PolicyIteration"/> first evaluates everywhere; by default the best one
    /// against V⁰.
    /// </summary>
    public int? FirstControl { get; init; }

    /// <summary>Whether the first policy is the user's, and so owes nothing to V⁰.</summary>
    internal bool HasGivenFirstPolicy => Method == ControlMethod.PolicyIteration && FirstControl is not null;

    /// <summary>Refuses unusable options or an unusable problem, and fills in the problem's defaults.</summary>
    internal ControlSettings Validated(ControlProblem problem, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Refuse(Method, Fault(problem));
        return new ControlSettings(problem, cancellation);
    }

    /// <summary>Refuses unusable options, or an unusable problem with a finite horizon.</summary>
    internal void ValidateForHorizon(FiniteHorizonProblem problem, CancellationToken cancellation)
    {
        Refuse(Method, HorizonFault() ?? Fault(problem));
        problem.Validate(cancellation);
    }

    private string? HorizonFault()
    {
        if (Method is not (ControlMethod.Auto or ControlMethod.ValueIteration))
        {
            return $"the method {Wording.Keyword(Method)} looks for a fixed point; a 'horizon' is solved backwards, "
                + "by auto or value-iteration";
        }

        return Threshold is null && Start is null ? null : "a 'horizon' takes neither a threshold nor a start";
    }

    private static bool IsUsableStart(ControlProblem problem, double start)
    {
        if (problem is MinimumTimeProblem)
        {
            return start is >= 0 and <= 1;
        }

        return Math.Abs(start) < ControlProblem.LargestNumber;
    }

    /// <summary>What is wrong with the options that only this family has; null if nothing is.</summary>
    private string? Fault(ControlProblem problem)
    {
        if (problem.Grid.Axes.FirstOrDefault(axis => axis.IsForIsaacsOnly) is { } other)
        {
            return $"axis {Wording.Quote(other.Name)}: only an Isaacs equation has discrete axes, or a choice of ends";
        }

        if (Threshold is not (null or > 0) || CoarseThreshold is not > 0)
        {
            return "a threshold must be positive";
        }

        if (Threshold is not null && Method == ControlMethod.Auto)
        {
            return "a threshold needs a named method";
        }

        if (Method == ControlMethod.Monotone && problem.IsGame)
        {
            return "the method monotone does not take an 'opponent', since its long steps need a concave operator";
        }

        if (MeshRatio < 1)
        {
            return "the mesh ratio must be at least 1";
        }

        if (Start is { } start && !IsUsableStart(problem, start))
        {
            return "the start is out of range";
        }

        if (FirstControl < 0 || FirstControl >= problem.Controls.Count)
        {
            return $"there is no control {FirstControl}";
        }

        return null;
    }
}
