using StochasticGames.Finite;
using StochasticGames.Optimized;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Faults;

/// <summary>An engine in which one method or criterion has been replaced.</summary>
internal sealed class FaultyGameSolver(FaultyGameSolver.Bug bug) : IGameSolver
{
    internal enum Bug
    {
        ThreadSplit,
        NoRounding,
        CapConverges,
        SmallSteps,
        GreedyStrategy,
        PrintedErgodic,
        Undamped,
        OneGain,
    }

    public GameSolution Solve(MarkovGame game, GameOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new GameOptions();
        GameSolution right = OptimizedEngine.Instance.Games.Solve(game, options, cancellation);
        IGameOperators operators = OptimizedEngine.Instance.Operators(game);
        return (bug, game.Criterion) switch
        {
            (Bug.ThreadSplit, Criterion.Discounted)
                when options.Method == GameMethod.GaussSeidel && game.StateCount > 1000 =>
                OptimizedEngine.Instance.Games.Solve(
                    game,
                    options with
                    {
                        Start = BlockSweep(game, options.Threads ?? 1),
                    },
                    cancellation
                ),
            (Bug.NoRounding, Criterion.Discounted) => UnroundedBounds(game, operators, right),
            (Bug.CapConverges, _) when right.Status == SolveStatus.IterationLimit => right with
            {
                Status = SolveStatus.Converged,
                Reason = null,
            },
            (Bug.SmallSteps, Criterion.Total) => right with
            {
                Values = [.. UntilStill(game, v => operators.U(v), 1e-6)],
            },
            (Bug.GreedyStrategy, Criterion.Total) when right.Values.All(double.IsFinite) => right with
            {
                Max = FirstBestAction(game, [.. right.Values]),
            },
            (Bug.PrintedErgodic, Criterion.Average) when options.Method == GameMethod.GaussSeidel => WithGain(
                right,
                UntilStill(game, w => operators.GaussSeidel([.. w.Select(x => x - w[0])]), 0)[0]
            ),
            (Bug.Undamped, Criterion.Average) => WithGain(
                right,
                UntilStill(game, w => operators.U([.. w.Select(x => x - w[0])]), 0)[0]
            ),
            (Bug.OneGain, Criterion.Average) => right with { Status = SolveStatus.Converged, Reason = null },
            _ => right,
        };
    }

    private static GameSolution WithGain(GameSolution solution, double gain) =>
        solution with
        {
            Gain = new Gain(
                gain,
                gain - (solution.Gain!.Value - solution.Gain.Lower),
                gain + (solution.Gain.Upper - solution.Gain.Value)
            ),
        };

    private static double[] UntilStill(MarkovGame game, Func<double[], double[]> step, double change)
    {
        double[] v = new double[game.StateCount];
        for (int n = 0; n < 300; n++)
        {
            double[] next = step(v);
            if (!(next.Minus(v).Norm() > change))
            {
                break;
            }

            v = next;
        }

        return v;
    }

    /// <summary>Each thread sweeps its own block in place, and sees the others' old values.</summary>
    private static double[] BlockSweep(MarkovGame game, int threads)
    {
        var bellman = new FaultyBellman(game, FaultyBellman.Bug.None);
        double[] result = new double[game.StateCount];
        foreach (int[] block in Enumerable.Range(0, game.StateCount).Chunk((game.StateCount + threads - 1) / threads))
        {
            double[] seen = new double[game.StateCount];
            foreach (int state in block)
            {
                seen[state] = bellman.Value(state, seen);
                result[state] = seen[state];
            }
        }

        return result;
    }

    /// <summary>MacQueen's bounds, as the textbook has them.</summary>
    private static GameSolution UnroundedBounds(MarkovGame game, IGameOperators operators, GameSolution solution)
    {
        double[] next = operators.U(solution.Values.AsSpan());
        double tail = next.Zip(solution.Values, (a, b) => Math.Abs(a - b)).Max() * game.Discount / (1 - game.Discount);
        return solution with
        {
            Values = [.. next],
            Lower = [.. next.Select(x => x - tail)],
            Upper = [.. next.Select(x => x + tail)],
        };
    }

    private static Strategy FirstBestAction(MarkovGame game, double[] v)
    {
        IGameOperators operators = OptimizedEngine.Instance.Operators(game);
        double[] rounded = Array.ConvertAll(v, x => Math.Round(x, 6));
        var first = Strategy.Create(game, Player.Max, (_, _, action) => action == 0 ? 1 : 0);
        Strategy saddle = operators.SaddleStrategies(rounded).F;
        double[] shortfall = operators.U(rounded).Minus(operators.Uf(first, rounded));
        return Strategy.Create(game, Player.Max, (state, seen, action) =>
            (shortfall[state] > 0 ? saddle : first).At(state, seen)[action]
        );
    }
}
