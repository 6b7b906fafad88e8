using StochasticGames.Finite;
using StochasticGames.Reference.Multigrid;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Proves what a strategy guarantees. Policy iteration solves the opponent's <see cref="ReplyProblem"/> with a bonus δ
/// on every step. Its solution u = w + d should then have r + Pu &lt; u for every move. That is checked, and proves
/// that the opponent gets at most u (docs/bounds.md).
/// </summary>
/// <param name="game">The game.</param>
/// <param name="held">The strategy.</param>
/// <param name="v">An estimate of what it guarantees.</param>
/// <param name="cancellation">Makes the proof throw <see cref="OperationCanceledException"/>.</param>
internal sealed class TotalGuarantee(MarkovGame game, Strategy held, double[] v, CancellationToken cancellation)
{
    /// <summary>
    /// Rounding may keep tied policies swapping. They get this many evaluations, and one for each state.
    /// </summary>
    private const int LeastEvaluations = 100;

    /// <summary>It may also keep the bonus changing. One policy gets this many bonuses.</summary>
    private const int MostRefits = 5;

    /// <summary>A bound must leave room below the largest value that a game allows.</summary>
    private const double LargestCorrection = MarkovGame.LargestValue / 10;

    private readonly ReplyProblem problem = new(game, held, v, cancellation);

    /// <summary>The states in which no limit on the opponent's earnings is proven.</summary>
    private HashSet<int> unbounded = [];

    /// <summary>How many policies have been evaluated.</summary>
    public int Evaluations { get; private set; }

    /// <summary>A lower bound on each state's value for a strategy of MAX, or an upper bound for one of MIN.</summary>
    public double[] Bound(Bonus delta)
    {
        double[] d = SolveAndCheck(problem.Moves, delta);
        if (unbounded.Count > 0 || problem.Doomed.Count > 0)
        {
            // No finite bound depends on the infinite ones, whose large corrections may have raised the bonus.
            d = SolveAndCheck(MovesWithoutInfiniteStates(), delta);
        }

        return Tabulate(game.StateCount, state => problem.Sign * MostForOpponent(problem.Representative[state], d));
    }

    /// <summary>Whether r + Pu &lt; u holds for this move, whatever rounding and underflow have done.</summary>
    private static bool IsStrict(Move move, double[] d)
    {
        double greatestPayoff = move.Payoff(d) + move.RoundingError(d) + (Roundoff * Tiny);
        return greatestPayoff < d[move.State] && Math.Abs(d[move.State]) < LargestCorrection;
    }

    private double MostForOpponent(int state, double[] d)
    {
        if (unbounded.Contains(state))
        {
            return double.PositiveInfinity;
        }

        if (problem.Doomed.Contains(state))
        {
            return double.NegativeInfinity;
        }

        return Math.BitIncrement(problem.Base[state] + d[state]);
    }

    /// <summary>The problem's moves, except that the game ends at once where the bound is infinite.</summary>
    private List<Move> MovesWithoutInfiniteStates()
    {
        HashSet<int> infinite = [.. unbounded, .. problem.Doomed];
        List<Move> moves = problem.Moves.FindAll(move => !infinite.Contains(move.State));
        foreach (int state in infinite)
        {
            moves.Add(Move.Quit(state, advantage: 0));
        }

        return moves;
    }

    /// <summary>Finds d, and gives up the bound wherever it fails the check. Only the check is trusted.</summary>
    private double[] SolveAndCheck(List<Move> moves, Bonus delta)
    {
        double[] d = PolicyIteration(moves, delta);
        List<int> failed = [];
        foreach (Move move in moves)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!IsStrict(move, d))
            {
                failed.Add(move.State);
            }
        }

        GiveUp(failed);
        return d;
    }

    /// <summary>Howard's policy iteration, among the policies under which play ends.</summary>
    private double[] PolicyIteration(List<Move> moves, Bonus delta)
    {
        delta.Reset();
        ILookup<int, Move> movesOf = moves.ToLookup(move => move.State);
        Move[] policy = EndingPolicy.Of(game.StateCount, moves);
        double[] d = new double[game.StateCount];
        int refits = 0;
        for (int k = 0; k < LeastEvaluations + game.StateCount; k++)
        {
            if (refits == MostRefits || cancellation.IsCancellationRequested)
            {
                break;
            }

            d = Evaluate(policy, delta);
            if (delta.Refit(moves, policy, d))
            {
                refits++;
                continue;
            }

            if (!Improve(policy, movesOf, d, delta))
            {
                break;
            }

            QuitWhereUnbounded(policy);
            refits = 0;
        }

        return d;
    }

    /// <summary>Solves d = advantage + δ + Pd for one policy.</summary>
    private double[] Evaluate(Move[] policy, Bonus delta)
    {
        var rows = new List<(int Column, double Value)>[policy.Length];
        double[] rewards = new double[policy.Length];
        for (int state = 0; state < policy.Length; state++)
        {
            rewards[state] = policy[state].Advantage + delta[state];
            rows[state] = [(Column: state, Value: 1)];
            foreach (Transition transition in policy[state].Next)
            {
                rows[state].Add((transition.State, -transition.Probability));
            }
        }

        double[] d = SparseLu.SolveRefined(new Matrix(policy.Length, rows, cancellation), rewards);
        Evaluations++;
        return d;
    }

    /// <summary>Switches to the best move wherever that does more than tie. False if there is no such state.</summary>
    private bool Improve(Move[] policy, ILookup<int, Move> movesOf, double[] d, Bonus delta)
    {
        bool switched = false;
        for (int state = 0; state < policy.Length; state++)
        {
            if (unbounded.Contains(state))
            {
                continue;
            }

            Move[] options = [.. movesOf[state]];
            double[] payoffs = Array.ConvertAll(options, move => move.Payoff(d));
            int best = IndexOfGreatest(payoffs);
            if (payoffs[best] > policy[state].Payoff(d) + (Bonus.ShareOfTies * delta[state]))
            {
                policy[state] = options[best];
                switched = true;
            }
        }

        return switched;
    }

    /// <summary>An improved policy that no longer ends has found a cycle that does not lose.</summary>
    private void QuitWhereUnbounded(Move[] policy)
    {
        GiveUp(Move.NeverEnding(game.StateCount, policy));
        foreach (int state in unbounded)
        {
            policy[state] = Move.Quit(state, advantage: 0);
        }
    }

    /// <summary>Gives up the bound in these states, and in all from which the opponent can reach them.</summary>
    private void GiveUp(List<int> states) =>
        unbounded = Graphs.Reaching([.. unbounded, .. states], Move.Edges(problem.AllMoves));
}
