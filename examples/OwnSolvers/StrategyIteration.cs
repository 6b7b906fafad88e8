namespace StochasticGames.Examples;

/// <summary>
/// Solves v(s) = max over a, min over b of moves[s][a][b].Value(v). MIN's replies improve until none can, and only then
/// do MAX's actions. A finite game, an Isaacs equation and a control problem all come down to this.
/// </summary>
internal sealed class StrategyIteration(Move[][][] moves)
{
    /// <summary>A gain below this share of a move's terms may be rounding, and switching for it could cycle.</summary>
    private const double LeastGain = 1e-14;

    /// <summary>A run that takes more has most likely cycled all the same.</summary>
    private const int MostIterations = 500;

    /// <summary>MAX's action in each state.</summary>
    public int[] Actions { get; } = new int[moves.Length];

    /// <summary>MIN's reply in each state, to each of MAX's actions.</summary>
    public int[][] Replies { get; } = Array.ConvertAll(moves, state => new int[state.Length]);

    public double[] Values { get; private set; } = [];

    public int Iterations { get; private set; }

    /// <returns>False if a strategy has no finite value, or if the limit or the token ends the run.</returns>
    public bool Run(int limit, CancellationToken cancellation)
    {
        while (Iterations < Math.Min(limit, MostIterations) && !cancellation.IsCancellationRequested)
        {
            Values = Total(state => Played(state).Payment);
            Iterations++;
            if (!Values.All(double.IsFinite))
            {
                return false;
            }

            if (!ImproveReplies() && !ImproveActions())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The right side of a state's equation less its left side.</summary>
    public double Residual(int state) =>
        moves[state].Max(replies => replies.Min(move => move.Value(Values))) - Values[state];

    /// <summary>From each state, the expected discounted sum of a payment under the current strategies.</summary>
    public double[] Total(Func<int, double> payment)
    {
        double[,] matrix = new double[moves.Length, moves.Length];
        double[] payments = new double[moves.Length];
        for (int state = 0; state < moves.Length; state++)
        {
            payments[state] = payment(state);
            matrix[state, state] = 1;
            foreach ((int next, double weight) in Played(state).Next)
            {
                matrix[state, next] -= weight;
            }
        }

        return Elimination.Solve(matrix, payments);
    }

    private Move Played(int state) => Answered(state, Actions[state]);

    private Move Answered(int state, int action) => moves[state][action][Replies[state][action]];

    private bool PaysMore(Move one, Move other) =>
        one.Value(Values) - other.Value(Values) > LeastGain * Math.Max(one.Size(Values), other.Size(Values));

    private bool ImproveReplies()
    {
        bool hasChanged = false;
        for (int state = 0; state < moves.Length; state++)
        {
            for (int a = 0; a < moves[state].Length; a++)
            {
                for (int b = 0; b < moves[state][a].Length; b++)
                {
                    if (PaysMore(Answered(state, a), moves[state][a][b]))
                    {
                        Replies[state][a] = b;
                        hasChanged = true;
                    }
                }
            }
        }

        return hasChanged;
    }

    private bool ImproveActions()
    {
        bool hasChanged = false;
        for (int state = 0; state < moves.Length; state++)
        {
            for (int a = 0; a < moves[state].Length; a++)
            {
                if (PaysMore(Answered(state, a), Played(state)))
                {
                    Actions[state] = a;
                    hasChanged = true;
                }
            }
        }

        return hasChanged;
    }
}
