using StochasticGames.Linear;
using StochasticGames.Optimized;

namespace StochasticGames.Properties.Faults;

internal sealed class FaultyLinear(FaultyLinear.Bug bug) : ILinearSolver
{
    private const int Large = 32_768;

    internal enum Bug
    {
        Symmetric,
        SinglePrecision,
        SinglePrecisionWhenLarge,
        StallConverges,
    }

    public LinearSolution Solve(
        SparseMatrix a,
        ReadOnlySpan<double> b,
        LinearOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        SparseMatrix stored = bug switch
        {
            // Only the upper triangle is kept.
            Bug.Symmetric => new(
                a.Size,
                a.Entries.Where(entry => entry.Column >= entry.Row)
                    .SelectMany(entry => new[] { entry, (entry.Column, entry.Row, entry.Value) }.Distinct())
            ),
            Bug.SinglePrecision => InSinglePrecision(a),
            Bug.SinglePrecisionWhenLarge when a.Size >= Large => InSinglePrecision(a),
            _ => a,
        };
        LinearSolution solution = OptimizedEngine.Instance.LinearSystems.Solve(stored, b, options, cancellation);
        return bug == Bug.StallConverges && solution.Status == SolveStatus.Stalled
            ? solution with
            {
                Status = SolveStatus.Converged,
                Reason = null,
            }
            : solution;
    }

    private static SparseMatrix InSinglePrecision(SparseMatrix a)
    {
        double unit = Math.ScaleB(1, Math.ILogB(a.Entries.Max(entry => Math.Abs(entry.Value))));
        return new(a.Size, a.Entries.Select(entry => (entry.Row, entry.Column, unit * (float)(entry.Value / unit))));
    }
}
