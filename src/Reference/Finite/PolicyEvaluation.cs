using StochasticGames.Finite;
using StochasticGames.Linear;
using StochasticGames.Reference.Multigrid;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Solves v = L(f, g)v down to rounding level. That is the linear system (I − βP)v = r, where P and r are the
/// transition probabilities and the expected rewards under the two strategies.
/// </summary>
/// <param name="game">The game.</param>
/// <param name="method">Sparse LU, or a multigrid method.</param>
/// <param name="cancellation">Makes a solve throw <see cref="OperationCanceledException"/>.</param>
internal sealed class PolicyEvaluation(MarkovGame game, LinearMethod method, CancellationToken cancellation)
{
    public MarkovGame Game => game;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The values under a strategy of each player, given in either order.</summary>
    public double[] Solve(Strategy one, Strategy other)
    {
        Strategy first = one.Player == game.FirstPlayer ? one : other;
        Strategy second = one.Player == game.FirstPlayer ? other : one;
        (Matrix matrix, double[] r) = LinearSystem(first, second);
        if (method == LinearMethod.SparseLu)
        {
            return SparseLu.SolveRefined(matrix, r);
        }

        var options = new LinearOptions { Method = method, Tolerance = Vectors.Roundoff };
        return [.. LinearSolver.Solve(matrix, r, options, cancellation).Values];
    }

    /// <summary>I − βP and r.</summary>
    private (Matrix Matrix, double[] R) LinearSystem(Strategy first, Strategy second)
    {
        var rows = new List<(int Column, double Value)>[game.StateCount];
        double[] r = new double[game.StateCount];
        for (int state = 0; state < game.StateCount; state++)
        {
            cancellation.ThrowIfCancellationRequested();
            rows[state] = [(Column: state, Value: 1)];
            for (int a = 0; a < game.FirstActionCount(state); a++)
            {
                for (int b = 0; b < game.SecondActionCount(state, a); b++)
                {
                    double weight = first.At(state)[a] * second.At(state, a)[b];
                    if (weight > 0)
                    {
                        Outcome outcome = game.Outcome(state, a, b);
                        r[state] += weight * outcome.Reward;
                        AddTransitions(rows[state], outcome, -game.Discount * weight);
                    }
                }
            }
        }

        return (new Matrix(game.StateCount, rows, cancellation), r);
    }

    private static void AddTransitions(List<(int Column, double Value)> row, Outcome outcome, double factor)
    {
        for (int k = 0; k < outcome.Successors.Length; k++)
        {
            row.Add((outcome.Successors[k], factor * outcome.Probabilities[k]));
        }
    }
}
