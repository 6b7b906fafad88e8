namespace StochasticGames.Isaacs;

/// <summary>
/// How to solve an Isaacs equation. It has converged when <see cref="IsaacsSolution.Error"/> is at most the tolerance
/// times the largest |value|.
/// </summary>
public sealed record IsaacsOptions : SolverOptions
{
    /// <summary>The algorithm.</summary>
    public IsaacsMethod Method { get; init; }

    /// <summary>
    /// The paper's stopping rule in place of the tolerance, for its three policy methods: from a grid's step h, the ε
    /// below which the root mean square residual ends either loop.
    /// </summary>
    public Func<double, double>? Threshold { get; init; }

    /// <summary>Holds the largest |residual| against <see cref="Threshold"/>, as the paper's Table 8 does.</summary>
    public bool ThresholdOnMaximum { get; init; }

    /// <summary>Is shown each inner and outer step of the three policy methods.</summary>
    public Action<PolicyStep>? StepObserver { get; init; }

    /// <summary>Whether an iteration of the method is one sweep over the nodes.</summary>
    internal bool IsSweep => Method is IsaacsMethod.ValueIteration or IsaacsMethod.GaussSeidel;

    /// <summary>Refuses unusable options, an unusable problem, or a grid that does not fit in memory.</summary>
    internal void Validate(IsaacsProblem problem, double bytesPerNode)
    {
        Refuse(Method, problem.Fault ?? ThresholdFault());
        problem.Grid.RequireMemory(bytesPerNode);
    }

    private string? ThresholdFault()
    {
        bool isPolicyMethod = Method is IsaacsMethod.PolicyIteration or IsaacsMethod.AmgPi or IsaacsMethod.Multilevel;
        if (Threshold is not null && !isPolicyMethod)
        {
            return "a threshold needs policy-iteration, amg-pi or multilevel";
        }

        return null;
    }
}
