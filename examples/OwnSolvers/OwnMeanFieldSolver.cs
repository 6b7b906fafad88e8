using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Examples;

/// <summary>
/// <c>auto</c> for small ergodic games with a local coupling: policy iteration with dense elimination. All else
/// goes to another solver, and so does the measuring of residuals.
/// </summary>
public sealed class OwnMeanFieldSolver(IMeanFieldSolver fallback) : IMeanFieldSolver
{
    /// <summary>Under strong coupling policy iteration diverges, or is too slow to be worth waiting for.</summary>
    private const int MostIterations = 50;

    /// <summary>
    /// Policy iteration against a fixed density converges quadratically, and starts next to its limit.
    /// </summary>
    private const int BestResponseSteps = 3;

    /// <summary>How many solves did without the fallback's.</summary>
    public int OwnAnswers { get; private set; }

    public MeanFieldSolution Solve(
        MeanFieldProblem problem,
        MeanFieldOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new MeanFieldOptions();
        if (!Takes(problem, options) || cancellation.CanBeCanceled || TrySolve(problem, options) is not { } solution)
        {
            return fallback.Solve(problem, options, cancellation);
        }

        OwnAnswers++;
        return solution;
    }

    public double[] Residuals(MeanFieldProblem problem, ReadOnlySpan<double> unknowns) =>
        fallback.Residuals(problem, unknowns);

    public double[] Derivative(
        MeanFieldProblem problem,
        ReadOnlySpan<double> unknowns,
        ReadOnlySpan<double> direction
    ) => fallback.Derivative(problem, unknowns, direction);

    private static bool Takes(MeanFieldProblem problem, MeanFieldOptions options) =>
        options is { Method: MeanFieldMethod.Auto, Observer: null }
        && problem is { Horizon: null, Kernel: null }
        && problem.Grid.Count <= Elimination.MostUnknowns;

    /// <summary>The least cost per unit of time of one agent in the crowd m.</summary>
    private static double CostOfBestResponse(MeanFieldProblem problem, double[] u, double[] m)
    {
        double lambda = double.NaN;
        for (int step = 0; step < BestResponseSteps; step++)
        {
            (u, lambda) = new Crowd(problem, u, m).Evaluate(m);
        }

        return lambda;
    }

    /// <returns>Null unless each equation's residual comes within the tolerance of its own unknown.</returns>
    private MeanFieldSolution? TrySolve(MeanFieldProblem problem, MeanFieldOptions options)
    {
        Grid grid = problem.Grid;
        double[] u = new double[grid.Count];
        double[] m = grid.Tabulate(_ => 1 / (grid.Count * Crowd.CellVolume(grid)));
        for (int n = 1; n <= Math.Min(options.MaxIterations, MostIterations); n++)
        {
            var crowd = new Crowd(problem, u, m);
            m = crowd.StationaryDensity();
            (u, double lambda) = crowd.Evaluate(m);
            if (!u.Concat(m).All(double.IsFinite))
            {
                return null;
            }

            double[] residuals = Residuals(problem, [.. u, .. m, lambda]);
            double hjb = residuals[..grid.Count].Max(Math.Abs);
            double fokkerPlanck = residuals[grid.Count..].Max(Math.Abs);
            if (hjb <= options.Tolerance * u.Max(Math.Abs) && fokkerPlanck <= options.Tolerance * m.Max())
            {
                return new MeanFieldSolution
                {
                    Status = SolveStatus.Converged,
                    Iterations = n,
                    Residual = Math.Max(hjb, fokkerPlanck),
                    ValueResidual = hjb,
                    DensityResidual = fokkerPlanck,
                    Values = [.. u],
                    Density = [.. m],
                    ErgodicConstant = lambda,
                    Velocity = new Crowd(problem, u, m).Velocity(),
                    Exploitability = lambda - CostOfBestResponse(problem, u, m),
                };
            }
        }

        return null;
    }
}
