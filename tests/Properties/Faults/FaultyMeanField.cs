using StochasticGames.MeanField;
using StochasticGames.Optimized;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Properties.Faults;

/// <summary>A sound solver of mean field games, with one bug laid over it.</summary>
internal sealed class FaultyMeanField(FaultyMeanField.Bug bug) : IMeanFieldSolver
{
    /// <summary>A weight must be positive. This one leaves no trace of H.</summary>
    private const double NegligibleWeight = 1e-50;

    internal enum Bug
    {
        /// <summary>The ergodic Fokker–Planck equation applies A to m, where Aᵀ is meant.</summary>
        Untransposed,

        /// <summary>The Hamiltonian takes the gradient towards the higher neighbours.</summary>
        Downwind,

        /// <summary>The kernel is taken at y − x, where x − y is meant.</summary>
        Correlation,

        /// <summary>The Jacobian lacks the block −σF′.</summary>
        UncoupledJacobian,

        /// <summary>A diverged iteration is reported as converged.</summary>
        SilentDivergence,

        /// <summary>The density is read out with the number of its time step in a byte.</summary>
        TimeStepInAByte,
    }

    private static IMeanFieldSolver Sound => OptimizedEngine.Instance.MeanField;

    public MeanFieldSolution Solve(
        MeanFieldProblem problem,
        MeanFieldOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        MeanFieldSolution solution = Sound.Solve(AsSeen(problem), options, cancellation);
        if (bug == Bug.SilentDivergence && solution.Status == SolveStatus.Diverged)
        {
            return solution with { Status = SolveStatus.Converged, Reason = null };
        }

        if (bug == Bug.TimeStepInAByte)
        {
            int nodes = problem.Grid.Count;
            IEnumerable<int> places = Enumerable.Range(0, solution.Density.Length);
            return solution with
            {
                Density = [.. places.Select(i => solution.Density[((byte)(i / nodes) * nodes) + (i % nodes)])],
            };
        }

        return solution;
    }

    public double[] Residuals(MeanFieldProblem problem, ReadOnlySpan<double> unknowns)
    {
        var state = MeanFieldUnknowns.Of(unknowns);
        MeanFieldRows rows = SoundResiduals(AsSeen(problem), state);
        if (bug == Bug.Untransposed && problem.Horizon is null)
        {
            rows = rows with { FokkerPlanck = LinearizedHjbOfDensity(problem, state) };
        }

        if (bug == Bug.Downwind)
        {
            rows = rows with { Hjb = DownwindHjb(problem, state) };
        }

        return rows.ToVector();
    }

    public double[] Derivative(MeanFieldProblem problem, ReadOnlySpan<double> unknowns, ReadOnlySpan<double> direction)
    {
        MeanFieldProblem seen = bug == Bug.UncoupledJacobian ? problem with { Strength = 0 } : AsSeen(problem);
        return Sound.Derivative(seen, unknowns, direction);
    }

    private static MeanFieldRows SoundResiduals(MeanFieldProblem problem, MeanFieldUnknowns state) =>
        MeanFieldRows.Of(Sound.Residuals(problem, state.ToVector()));

    /// <summary>Am: the derivative of the HJB equation, in the direction δu = m.</summary>
    private static double[] LinearizedHjbOfDensity(MeanFieldProblem problem, MeanFieldUnknowns state)
    {
        MeanFieldUnknowns direction = state.ValuesAlone() with { U = state.M };
        return MeanFieldRows.Of(Sound.Derivative(problem, state.ToVector(), direction.ToVector())).Hjb;
    }

    /// <summary>H is that of −u, and all other terms are those of u.</summary>
    private static double[] DownwindHjb(MeanFieldProblem problem, MeanFieldUnknowns state)
    {
        MeanFieldProblem withoutH = problem with { Weight = (_, _) => NegligibleWeight };
        MeanFieldUnknowns negated = state with { U = Array.ConvertAll(state.U, u => -u) };
        double[] negatedWithH = SoundResiduals(problem, negated).Hjb;
        double[] negatedWithoutH = SoundResiduals(withoutH, negated).Hjb;
        double[] rows = SoundResiduals(withoutH, state).Hjb;
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] += negatedWithH[row] - negatedWithoutH[row];
        }

        return rows;
    }

    private MeanFieldProblem AsSeen(MeanFieldProblem problem)
    {
        if (bug == Bug.Correlation && problem.Kernel is { } kernel)
        {
            return problem with { Kernel = z => kernel(Array.ConvertAll(z.ToArray(), offset => -offset)) };
        }

        return problem;
    }
}
