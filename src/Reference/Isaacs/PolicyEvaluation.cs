using StochasticGames.Linear;
using StochasticGames.Reference.Multigrid;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// The linear system (19) of Akian and Detournay, v = F^{ᾱ,β̄}(v), for the current policies.
/// <para>
/// Where a player stops, v is that player's payment. At the other inner nodes, F^{ᾱ,β̄}(v) = μMv + r as in section 5.1.
/// With A = I − μM, which <see cref="PolicyMatrix"/> builds, the solution is v + A⁻¹(F^{ᾱ,β̄}(v) − v) for any v.
/// Solving for this correction starts multigrid from the current values.
/// </para>
/// <para>
/// Where A is modified, for a policy that may never end or a negative rate in <see cref="MarkovChain.Rates"/>, the
/// correction is only a step towards the solution of (19).
/// </para>
/// </summary>
internal static class PolicyEvaluation
{
    /// <summary>
    /// A linear solve reduces its residual at least tenfold, even if that is already below the target.
    /// </summary>
    private const double LeastReduction = 0.1;

    /// <summary>Replaces v by the solution of (19), up to a root mean square residual of the target.</summary>
    /// <returns>The multigrid cycles taken.</returns>
    public static int Solve(Approximation current, LinearOptions solver, double target)
    {
        PayWhereStopped(current);
        int[] unknowns = NodesWherePlayGoesOn(current);
        double[] residual = ResidualAt(current, unknowns);
        if (Norm(residual) == 0)
        {
            return 0;
        }

        double targetLength = target * Math.Sqrt(current.Scheme.Inner.Length);
        double reduction = Math.Min(LeastReduction, targetLength / Length(residual));
        return AddCorrection(current, unknowns, residual, solver with { Tolerance = reduction });
    }

    /// <summary>The same solve, which takes a residual for 0 if it is at most what is negligible at its node.</summary>
    public static void SolveIgnoring(Approximation current, LinearOptions solver, Func<int, double> negligibleAt)
    {
        PayWhereStopped(current);
        int[] unknowns = NodesWherePlayGoesOn(current);
        double[] residual = ResidualAt(current, unknowns);
        for (int row = 0; row < unknowns.Length; row++)
        {
            if (Math.Abs(residual[row]) <= negligibleAt(unknowns[row]))
            {
                residual[row] = 0;
            }
        }

        AddCorrection(current, unknowns, residual, solver);
    }

    /// <summary>‖A⁻¹1‖∞, and at least 1: the expected number of steps for which play collects a residual.</summary>
    public static double Duration(Approximation current)
    {
        int[] unknowns = NodesWherePlayGoesOn(current);
        if (unknowns.Length == 0)
        {
            return 1;
        }

        double[] ones = new double[unknowns.Length];
        Array.Fill(ones, 1);
        double[] steps = SparseLu.SolveRefined(PolicyMatrix.Of(current, unknowns), ones);
        return Math.Max(1, Norm(steps));
    }

    private static void PayWhereStopped(Approximation current)
    {
        foreach (int x in current.Scheme.Inner)
        {
            if (current.Policy[x].MaxStops)
            {
                current.V[x] = current.GameAt(x).MaxStop;
            }
            else if (current.Policy[x].MinStops)
            {
                current.V[x] = current.GameAt(x).MinStop;
            }
        }
    }

    private static int[] NodesWherePlayGoesOn(Approximation current) =>
        Array.FindAll(current.Scheme.Inner, x => !current.Policy[x].Stops);

    /// <summary>F^{ᾱ,β̄}(v) − v at the given nodes.</summary>
    private static double[] ResidualAt(Approximation current, int[] nodes) =>
        Array.ConvertAll(nodes, x => current.GameAt(x).Residual(current.Policy[x]));

    /// <summary>v ← v + A⁻¹ residual, by LU if multigrid stalls. Returns the cycles taken.</summary>
    private static int AddCorrection(Approximation current, int[] unknowns, double[] residual, LinearOptions solver)
    {
        CancellationToken cancellation = current.Scheme.Cancellation;
        Matrix a = PolicyMatrix.Of(current, unknowns);
        LinearSolution correction = LinearSolver.Solve(a, residual, solver, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (correction.Status == SolveStatus.Stalled && solver.Method != LinearMethod.SparseLu)
        {
            return AddCorrection(current, unknowns, residual, solver with { Method = LinearMethod.SparseLu });
        }

        for (int row = 0; row < unknowns.Length; row++)
        {
            current.V[unknowns[row]] += correction.Values[row];
        }

        return correction.Iterations;
    }
}
