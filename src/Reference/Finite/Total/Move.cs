namespace StochasticGames.Reference.Finite;

/// <summary>An action in a <see cref="ReplyProblem"/>.</summary>
/// <param name="State">Where it can be played.</param>
/// <param name="Next">Its transitions.</param>
/// <param name="MayEnd">Whether it may end the game.</param>
/// <param name="Advantage">Its reward: an upper bound on r + Σ p w − w(state), for the problem's base vector w.</param>
/// <param name="Rounding">A bound on the relative error of a sum over its transitions.</param>
internal sealed record Move(int State, List<Transition> Next, bool MayEnd, double Advantage, double Rounding)
{
    /// <summary>A move without transitions is rounded only where its payoff is compared.</summary>
    private const double RoundingOfQuit = 2 * Vectors.Roundoff;

    /// <summary>A move that ends the game.</summary>
    public static Move Quit(int state, double advantage) =>
        new(state, Next: [], MayEnd: true, advantage, RoundingOfQuit);

    public static List<(int From, int To)> Edges(IEnumerable<Move> moves)
    {
        List<(int From, int To)> edges = [];
        foreach (Move move in moves)
        {
            foreach (Transition transition in move.Next)
            {
                edges.Add((move.State, transition.State));
            }
        }

        return edges;
    }

    /// <summary>The states from which these moves can never end the game.</summary>
    public static List<int> NeverEnding(int stateCount, IReadOnlyList<Move> moves)
    {
        List<int> exits = [];
        foreach (Move move in moves)
        {
            if (move.MayEnd)
            {
                exits.Add(move.State);
            }
        }

        return Graphs.NotReaching(stateCount, exits, Edges(moves));
    }

    /// <summary>The advantage plus Σ p d.</summary>
    public double Payoff(double[] d)
    {
        double expected = 0;
        foreach (Transition transition in Next)
        {
            expected += transition.Probability * d[transition.State];
        }

        return Advantage + expected;
    }

    /// <summary>A bound on the rounding in <see cref="Payoff"/>.</summary>
    public double RoundingError(double[] d)
    {
        double size = 0;
        foreach (Transition transition in Next)
        {
            size += transition.Probability * Math.Abs(d[transition.State]);
        }

        return Rounding * (Math.Abs(Advantage) + size);
    }
}
