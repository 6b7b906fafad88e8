using StochasticGames.Control;
using StochasticGames.Formats;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.MeanField;
using StochasticGames.Optimized;

namespace StochasticGames.Properties.GridErrors;

/// <summary>One number of one solve: its estimated error beside the true one.</summary>
internal sealed record Trial(string Problem, int Nodes, double[] Point, double? Estimate, double TrueError)
{
    /// <summary>Below this the scheme is exact but for the solver's tolerance, and a ratio means nothing.</summary>
    private const double Exact = 1e-7;

    /// <summary>What rounding does to a closed form.</summary>
    private const double Rounding = 1e-13;

    public bool IsCovered => Estimate + Rounding >= TrueError;

    public bool IsExact => TrueError < Exact;

    public double Ratio => Estimate!.Value / TrueError;
}

/// <summary>Holds <see cref="GridStudy"/> against closed forms.</summary>
internal static class Calibration
{
    public static IEnumerable<Trial> Trials(ClosedForm form, string path, int points)
    {
        foreach (int nodes in form.Nodes)
        {
            (GridProblem problem, Func<Grid, GridProblem> problemOn) = ProblemFile.ReadForAnyGrid(path, nodes);
            Solution solution = Solve(problem);
            var study = GridStudy.Of(OptimizedEngine.Instance, problem, solution, problemOn: problemOn);
            foreach (double[] x in Points(problem.Grid, form.Share, points, new Random(nodes)))
            {
                double value = solution is ControlSolution control
                    ? control.ValueAt(x)
                    : problem.Grid.Interpolate(solution.Values.AsSpan(), x);
                if (double.IsFinite(form.Value(x)))
                {
                    yield return new Trial(
                        form.Name,
                        nodes,
                        x,
                        study.ValueAt(x).Estimate,
                        Math.Abs(value - form.Value(x))
                    );
                }

                if (form.Density is { } exact)
                {
                    double density = problem.Grid.Interpolate(((MeanFieldSolution)solution).Density.AsSpan(), x);
                    yield return new Trial(
                        form.Name,
                        nodes,
                        x,
                        study.DensityAt(x).Estimate,
                        Math.Abs(density - exact(x))
                    );
                }
            }

            if (form.ErgodicConstant is { } constant)
            {
                double error = Math.Abs(((MeanFieldSolution)solution).ErgodicConstant!.Value - constant);
                yield return new Trial(form.Name, nodes, [], study.ErgodicConstant!.Estimate, error);
            }
        }
    }

    private static Solution Solve(GridProblem problem) =>
        problem switch
        {
            IsaacsProblem equation => OptimizedEngine.Instance.Isaacs.Solve(equation),
            ControlProblem control => OptimizedEngine.Instance.Control.Solve(control),
            _ => OptimizedEngine.Instance.MeanField.Solve((MeanFieldProblem)problem),
        };

    /// <summary>
    /// Every other point is at whole twentieths of the box, as a user's would be, and so often a node.
    /// </summary>
    private static IEnumerable<double[]> Points(Grid grid, double share, int count, Random random)
    {
        for (int k = 0; k < count; k++)
        {
            double[] x = new double[grid.Dimension];
            foreach ((int i, Axis axis) in grid.Axes.Index())
            {
                double place = 0.5 + (share * (random.NextDouble() - 0.5));
                x[i] = double.Lerp(axis.From, axis.To, k % 2 == 0 ? place : Math.Round(20 * place) / 20);
            }

            yield return x;
        }
    }
}
