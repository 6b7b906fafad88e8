using StochasticGames.Benchmarks.Models;
using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Linear;
using StochasticGames.Optimized;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>The jobs on grids: linear systems, Isaacs equations and eikonal equations.</summary>
internal static class GridJobs
{
    /// <summary>The side of an Isaacs equation's grid, which has boundary nodes at both ends.</summary>
    public const int NodesPerSide = UnknownsPerSide + 2;

    private const int UnknownsPerSide = 1023;

    /// <summary>The relative residual to which boomeramg.c solves.</summary>
    private const double ResidualTolerance = 1e-10;

    /// <summary>That residual leaves a larger error in the solution, whose centre value is compared.</summary>
    private const double CentreTolerance = 1e-7;

    /// <summary>The two eikonal schemes differ, so our largest error may be a quarter above the peer's.</summary>
    private const double EikonalErrorRatio = 1.25;

    private static readonly Engine Engine = OptimizedEngine.Instance;
    private static readonly string[] HypreSettings =
    [
        "classical",
        "classical+krylov",
        "default",
        "default+krylov",
        "aggressive+krylov",
    ];

    /// <summary>Convection and diffusion with a right-hand side of ones, against BoomerAMG.</summary>
    public static Job LinearSystem(double peclet)
    {
        const int StepsPerIteration = 10;
        const int MatrixReadsPerStep = 4;
        const int EntriesPerRow = 5;

        SparseMatrix matrix = GridSystems.FivePoint(UnknownsPerSide, peclet);
        double[] ones = [.. Enumerable.Repeat(1.0, matrix.Size)];
        double matrixBytes = Job.BytesPerEntry * EntriesPerRow * matrix.Size;
        double iterations = 0;
        return new Job(Solve, BoomerAmg(peclet), Agree)
        {
            Bytes = () => (iterations - 1) * StepsPerIteration * MatrixReadsPerStep * matrixBytes,
        };

        IReadOnlyList<double> Solve(int threads)
        {
            var options = new LinearOptions
            {
                Method = LinearMethod.Aggregation,
                Tolerance = ResidualTolerance,
                Threads = threads,
            };
            LinearSolution solution = Engine.LinearSystems.Solve(matrix, ones, options).OrThrow();
            iterations = solution.Iterations;
            return solution.Values;
        }

        static bool Agree(IReadOnlyList<double> ours, double[] theirs)
        {
            double centre = ours[ours.Count / 2];
            return Job.Within(CentreTolerance * theirs[0], [centre], theirs);
        }
    }

    /// <summary>
    /// The peer solves an easier problem, Poisson's equation. So our answer is held against the exact solution, within
    /// the scheme's first-order error h.
    /// </summary>
    public static Job Isaacs(IsaacsProblem problem, Func<ReadOnlySpan<double>, double> exact)
    {
        const double H = 1.0 / UnknownsPerSide;
        const double BytesPerNodeAndStep = 150;

        double nodeSteps = 0;
        return new Job(Solve, BoomerAmg(peclet: 0), (ours, _) => Job.Within(H, ours, AtNodes(problem.Grid, exact)))
        {
            Bytes = () => BytesPerNodeAndStep * nodeSteps,
        };

        IReadOnlyList<double> Solve(int threads)
        {
            var options = new IsaacsOptions
            {
                Threads = threads,
                Observer = step =>
                {
                    double before = step.Number > 1 ? nodeSteps : 0;
                    nodeSteps = before + step.Values.Length;
                },
            };
            return Engine.Isaacs.Solve(problem, options).OrThrow().Values;
        }
    }

    /// <summary>The distance from the origin, against fast marching, which reports its largest error.</summary>
    public static Job Eikonal(MinimumTimeProblem problem)
    {
        Grid grid = problem.Grid;
        return new Job(
            Ours: threads => Engine.Control.Solve(problem, new ControlOptions { Threads = threads }).OrThrow().Values,
            Theirs: [() => Peer.Python("fast_marching.py", grid.Dimension, grid.Axes[0].Nodes)],
            Agree: (ours, theirs) => Job.Within(EikonalErrorRatio * theirs[0], ours, AtNodes(grid, Norm))
        )
        {
            // Proving the result interpolates once for each node and control.
            MultiplyAdds = (double)grid.Count * problem.Controls.Count,
        };
    }

    private static List<Func<Peer>> BoomerAmg(double peclet)
    {
        List<Func<Peer>> peers = [];
        foreach (string setting in HypreSettings)
        {
            peers.Add(() => Peer.BoomerAmg(UnknownsPerSide, peclet, setting));
        }

        return peers;
    }

    private static double[] AtNodes(Grid grid, Func<ReadOnlySpan<double>, double> function)
    {
        double[] values = new double[grid.Count];
        for (int node = 0; node < grid.Count; node++)
        {
            values[node] = function(grid.Point(node));
        }

        return values;
    }

    private static double Norm(ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach (double x in point)
        {
            sum += x * x;
        }

        return Math.Sqrt(sum);
    }
}
