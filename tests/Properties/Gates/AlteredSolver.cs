using StochasticGames.Control;
using StochasticGames.Finite;
using StochasticGames.Isaacs;
using StochasticGames.Linear;
using StochasticGames.MeanField;
using StochasticGames.Optimized;

namespace StochasticGames.Properties.Gates;

/// <summary>Optimized in every family, with its options changed on their way in.</summary>
internal sealed class AlteredSolver(Func<SolverOptions, SolverOptions> alter)
    : IGameSolver,
        ILinearSolver,
        IIsaacsSolver,
        IControlSolver,
        IMeanFieldSolver
{
    private static Engine Tuned => OptimizedEngine.Instance;

    public GameSolution Solve(MarkovGame game, GameOptions? options = null, CancellationToken cancellation = default) =>
        Tuned.Games.Solve(game, Altered(options), cancellation);

    public LinearSolution Solve(
        SparseMatrix matrix,
        ReadOnlySpan<double> rightSide,
        LinearOptions? options = null,
        CancellationToken cancellation = default
    ) => Tuned.LinearSystems.Solve(matrix, rightSide, Altered(options), cancellation);

    public IsaacsSolution Solve(
        IsaacsProblem problem,
        IsaacsOptions? options = null,
        CancellationToken cancellation = default
    ) => Tuned.Isaacs.Solve(problem, Altered(options), cancellation);

    public ControlSolution Solve(
        ControlProblem problem,
        ControlOptions? options = null,
        CancellationToken cancellation = default
    ) => Tuned.Control.Solve(problem, Altered(options), cancellation);

    public MeanFieldSolution Solve(
        MeanFieldProblem problem,
        MeanFieldOptions? options = null,
        CancellationToken cancellation = default
    ) => Tuned.MeanField.Solve(problem, Altered(options), cancellation);

    public double[] Residuals(IsaacsProblem problem, ReadOnlySpan<double> values) =>
        Tuned.Isaacs.Residuals(problem, values);

    public double[] Residuals(MeanFieldProblem problem, ReadOnlySpan<double> unknowns) =>
        Tuned.MeanField.Residuals(problem, unknowns);

    public double[] Derivative(
        MeanFieldProblem problem,
        ReadOnlySpan<double> unknowns,
        ReadOnlySpan<double> direction
    ) => Tuned.MeanField.Derivative(problem, unknowns, direction);

    public double[] Apply(ControlProblem problem, ReadOnlySpan<double> values) => Tuned.Control.Apply(problem, values);

    private T Altered<T>(T? options)
        where T : SolverOptions, new() => (T)alter(options ?? new T());
}
