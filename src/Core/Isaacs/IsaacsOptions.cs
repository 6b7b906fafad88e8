namespace StochasticGames.Isaacs;

/// <summary>
/// How to solve an Isaacs equation. It has converged when <see cref="IsaacsSolution.Error"/> is at most the tolerance
/// times the largest |value|. Under a horizon that is the largest at any time, and an iteration is a time step.
/// </summary>
public sealed record IsaacsOptions : SolverOptions
{
    private const int BytesPerJump = 40;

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
        Refuse(Method, problem.Fault ?? ThresholdFault(problem));
        problem.Grid.RequireMemory(bytesPerNode + BytesForJumps(problem) + BytesForSlices(problem));
    }

    /// <summary>The same for <see cref="IIsaacsSolver.Residuals"/>.</summary>
    internal static void ValidateForResiduals(IsaacsProblem problem, double bytesPerNode)
    {
        new IsaacsOptions().Validate(problem, bytesPerNode);
        if (problem.Horizon is not null)
        {
            throw new InvalidInputException("'horizon': the values of one time have no residual");
        }
    }

    /// <summary>A jump is an entry of the policy's matrix, and of what is built from that.</summary>
    private static double BytesForJumps(IsaacsProblem problem) =>
        BytesPerJump * problem.Grid.DiscreteAxes.Sum(k => (double)problem.Grid.Axes[k].Nodes);

    private static double BytesForSlices(IsaacsProblem problem)
    {
        double fields = 1 + IsaacsSolution.ControlNames(problem).Count(name => name is not null);
        return sizeof(double) * fields * (problem.Horizon?.KeptTimes.Count ?? 0);
    }

    private string? ThresholdFault(IsaacsProblem problem)
    {
        if (Threshold is not null && problem.Horizon is not null)
        {
            return "a threshold is for equations without a horizon";
        }

        bool isPolicyMethod = Method is IsaacsMethod.PolicyIteration or IsaacsMethod.AmgPi or IsaacsMethod.Multilevel;
        if (Threshold is not null && !isPolicyMethod)
        {
            return "a threshold needs policy-iteration, amg-pi or multilevel";
        }

        return null;
    }
}
