using System.Collections.Immutable;
using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.GridErrors;

internal sealed class SolvedMeanField(MeanFieldProblem problem, MeanFieldSolution solution, MeanFieldOptions options)
    : SolvedGrid(problem, solution)
{
    /// <summary>Whole numbers of time steps may miss the ratio of the grids by this factor.</summary>
    private const double MostStepMismatch = 1.3;

    /// <summary>What the coupling loses, relative to its size, before any residual is formed.</summary>
    private const double CouplingRounding = 2.3e-16;

    private readonly MeanFieldProblem problem = problem;
    private readonly MeanFieldSolution solution = solution;
    private readonly double meanDensity = problem.MeanDensity;

    public override int ValueCount => Grid.Count * (problem.Horizon is null ? 1 : problem.Slices + 1);

    public override Quantity Value => Interpolated(solution.Values, ValueError);

    public Quantity Density => Interpolated(solution.Density, options.Tolerance * solution.Density.Max());

    public Quantity ErgodicConstant =>
        new(Grid, _ => solution.ErgodicConstant!.Value, _ => ValueError + solution.ValueResidual)
        {
            LeastSize = double.PositiveInfinity,
        };

    private double ValueError { get; } = IterationError(problem, solution, options.Tolerance);

    public override Quantity Control(string name) =>
        Interpolated(solution.Velocity.First(component => component.Name == name).Values, ValueError / Grid.Step);

    /// <summary>The crowd is taken to be uniform.</summary>
    public override double[] DataAt(double[] x, int turn)
    {
        double m = meanDensity;
        double km = problem.Kernel is null ? 0 : m;
        double initial = problem.Horizon?.InitialDensity(x) ?? 0;
        double terminal = problem.Horizon?.TerminalCost(x, m, km) ?? 0;
        return [problem.Coupling(x, m, km), problem.Weight(x, m), initial, terminal];
    }

    public override SolvedGrid? SolveOn(Engine engine, GridProblem other, CancellationToken cancellation)
    {
        var game = (MeanFieldProblem)other;
        if (game.Horizon is { } horizon)
        {
            double wanted = problem.Slices / Ratio(Grid, game.Grid);
            int steps = Math.Max(2, (int)Math.Round(wanted));
            if (steps > MostStepMismatch * wanted)
            {
                return null;
            }

            game = game with { Horizon = horizon with { Steps = steps } };
        }

        var plain = new MeanFieldOptions
        {
            Method = options.Method,
            FirstPolicy = options.FirstPolicy,
            Threads = options.Threads,
            Tolerance = CoarseTolerance,
        };
        return new SolvedMeanField(game, engine.MeanField.Solve(game, plain, cancellation), plain);
    }

    /// <summary>
    /// The tolerance is relative to the larger of u and λ. A constant in the coupling moves λ alone, so beside a large
    /// λ the residual tells more: it acts on u as a cost does, for about the time in which the noise crosses the box.
    /// </summary>
    private static double IterationError(MeanFieldProblem problem, MeanFieldSolution solution, double tolerance)
    {
        double ofOwnSize = tolerance * solution.Values.Max(Math.Abs);
        double constant = Math.Abs(solution.ErgodicConstant ?? 0);
        double width = problem.Grid.Axes.Max(axis => axis.To - axis.From);
        double crossingTime = width * width / (8 * problem.Viscosity);
        double ofResidual = (solution.ValueResidual + (CouplingRounding * constant)) * crossingTime;
        return Math.Max(ofOwnSize, Math.Min(tolerance * constant, ofResidual));
    }

    private Quantity Interpolated(ImmutableArray<double> values, double error) =>
        new(Grid, x => Grid.Interpolate(values.AsSpan(), x), _ => error);
}
