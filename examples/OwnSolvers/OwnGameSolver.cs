using StochasticGames.Finite;
using StochasticGames.Verification;

namespace StochasticGames.Examples;

/// <summary>
/// <c>auto</c> for small discounted games in which the players take turns: strategy iteration, with bounds from the
/// exact checker. All else goes to another solver.
/// </summary>
public sealed class OwnGameSolver(IGameSolver fallback) : IGameSolver
{
    /// <summary>How many solves did without the fallback.</summary>
    public int OwnAnswers { get; private set; }

    public GameSolution Solve(MarkovGame game, GameOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new GameOptions();
        if (!Takes(game, options) || TrySolve(game, options, cancellation) is not { } solution)
        {
            return fallback.Solve(game, options, cancellation);
        }

        OwnAnswers++;
        return solution;
    }

    private static bool Takes(MarkovGame game, GameOptions options) =>
        options is { Method: GameMethod.Auto, Observer: null }
        && game is { Criterion: Criterion.Discounted, HasPerfectInformation: true }
        && game.StateCount <= Elimination.MostUnknowns;

    /// <returns>Null unless each state's bounds are within the tolerance of its own value.</returns>
    private static GameSolution? TrySolve(MarkovGame game, GameOptions options, CancellationToken cancellation)
    {
        // Who moves first maximizes in the iteration, so the rewards are negated if that is MIN.
        double sign = game.FirstPlayer == Player.Max ? 1 : -1;
        int[] states = [.. Enumerable.Range(0, game.StateCount)];
        var iteration = new StrategyIteration(Array.ConvertAll(states, state => MovesAt(game, state, sign)));
        if (!iteration.Run(options.MaxIterations, cancellation))
        {
            return null;
        }

        double[] values = Array.ConvertAll(iteration.Values, value => sign * value);
        Strategy max = StrategyOf(game, Player.Max, iteration);
        Strategy min = StrategyOf(game, Player.Min, iteration);
        double[] lower = ExactChecker.Bound(game, max, values);
        double[] upper = ExactChecker.Bound(game, min, values);
        foreach (int state in states)
        {
            values[state] = Math.Clamp(values[state], lower[state], upper[state]);
            if (upper[state] - lower[state] > options.Tolerance * Math.Abs(values[state]))
            {
                return null;
            }
        }

        return new GameSolution
        {
            Status = SolveStatus.Converged,
            Iterations = iteration.Iterations,
            Residual = states.Max(state => Math.Abs(iteration.Residual(state))),
            Values = [.. values],
            Lower = [.. lower],
            Upper = [.. upper],
            Max = max,
            Min = min,
        };
    }

    private static Move[][] MovesAt(MarkovGame game, int state, double sign)
    {
        var moves = new Move[game.FirstActionCount(state)][];
        for (int first = 0; first < moves.Length; first++)
        {
            moves[first] = new Move[game.SecondActionCount(state, first)];
            for (int second = 0; second < moves[first].Length; second++)
            {
                Outcome outcome = game.Outcome(state, first, second);
                List<(int State, double Weight)> next = [];
                for (int k = 0; k < outcome.Successors.Length; k++)
                {
                    next.Add((outcome.Successors[k], game.Discount * outcome.Probabilities[k]));
                }

                moves[first][second] = new Move(sign * outcome.Reward, next);
            }
        }

        return moves;
    }

    private static Strategy StrategyOf(MarkovGame game, Player player, StrategyIteration iteration)
    {
        return Strategy.Create(game, player, (state, seen, action) => action == Chosen(state, seen) ? 1 : 0);

        int Chosen(int state, int seen) =>
            player == game.FirstPlayer ? iteration.Actions[state] : iteration.Replies[state][seen];
    }
}
