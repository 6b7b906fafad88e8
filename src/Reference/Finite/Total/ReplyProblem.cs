using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// The total-reward MDP that faces the opponent of a held strategy, made ready for a strict bound. The opponent
/// maximizes. The rewards are advantages over a base vector w, so the unknown is a small correction d to w. The
/// numbered steps are those under "Total reward" in docs/bounds.md.
/// </summary>
internal sealed class ReplyProblem
{
    private readonly MarkovGame game;
    private readonly CancellationToken cancellation;

    /// <param name="game">The game.</param>
    /// <param name="held">The strategy.</param>
    /// <param name="v">An estimate of what it guarantees.</param>
    /// <param name="cancellation">Makes the construction throw <see cref="OperationCanceledException"/>.</param>
    public ReplyProblem(MarkovGame game, Strategy held, double[] v, CancellationToken cancellation)
    {
        this.game = game;
        this.cancellation = cancellation;
        Sign = Players.Sign(Players.Opponent(held.Player));
        List<Reply> replies = RepliesTo(held);

        // Step 1. If endless play is worth +∞ to the opponent, its free cycles are not merged, so that no strict bound
        // can hold on them.
        bool gainsFromEndlessPlay = Sign * game.EndlessPayoff > 0;
        var free = FreeComponents.Of(game.StateCount, gainsFromEndlessPlay ? [] : replies, cancellation);
        Representative = free.Representative;

        // Step 4.
        Base = Vectors.Tabulate(game.StateCount, state => Sign * v[Representative[state]]);
        AllMoves = MergedMoves(replies, free);
        if (game.EndlessPayoff == 0)
        {
            AllMoves.AddRange(StayingForEver(free));
        }

        // Step 2. A move that risks never ending is worth −∞, unless the opponent can gain for ever in the doomed
        // states. Letting it quit there finds that out.
        Moves = DropDoomedStates();
        Moves.AddRange(AllMoves.FindAll(move => Doomed.Contains(move.State)));
        foreach (int state in Doomed)
        {
            Moves.Add(Move.Quit(state, advantage: 0));
        }
    }

    /// <summary>Turns what MIN pays into what the opponent gets, and back.</summary>
    public int Sign { get; }

    /// <summary>The state that stands for each state, once the <see cref="FreeComponents"/> are merged.</summary>
    public int[] Representative { get; }

    /// <summary>The vector w.</summary>
    public double[] Base { get; }

    /// <summary>Every move of the merged problem.</summary>
    public List<Move> AllMoves { get; }

    /// <summary>The states from which the opponent cannot make sure that play ends.</summary>
    public HashSet<int> Doomed { get; } = [];

    /// <summary>The moves that a bound must hold against.</summary>
    public List<Move> Moves { get; }

    private List<Reply> RepliesTo(Strategy held)
    {
        List<Reply> replies = [];
        for (int state = 0; state < game.StateCount; state++)
        {
            cancellation.ThrowIfCancellationRequested();
            replies.AddRange(Reply.To(game, held, state));
        }

        return replies;
    }

    /// <summary>The replies that are not inside a free component, as moves between representatives.</summary>
    private List<Move> MergedMoves(List<Reply> replies, FreeComponents free)
    {
        HashSet<Reply> inside = [.. free.Inside];
        List<Move> moves = [];
        foreach (Reply reply in replies)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!inside.Contains(reply))
            {
                List<Transition> next = reply.Next.ConvertAll(to => to with { State = Representative[to.State] });
                double advantage = reply.Advantage(Sign, Base);
                moves.Add(new Move(Representative[reply.State], next, reply.MayEnd, advantage, reply.Rounding));
            }
        }

        return moves;
    }

    /// <summary>Staying in a free component for ever earns 0, as ending the game there would.</summary>
    private List<Move> StayingForEver(FreeComponents free)
    {
        List<Move> moves = [];
        HashSet<int> states = [];
        foreach (Reply reply in free.Inside)
        {
            if (states.Add(reply.State))
            {
                moves.Add(Move.Quit(reply.State, advantage: -Base[reply.State]));
            }
        }

        return moves;
    }

    /// <summary>
    /// Finds <see cref="Doomed"/>, and returns the moves that neither begin in it nor risk entering it.
    /// </summary>
    private List<Move> DropDoomedStates()
    {
        List<Move> safe = [.. AllMoves];
        int doomedBefore;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            doomedBefore = Doomed.Count;
            Doomed.UnionWith(Move.NeverEnding(game.StateCount, safe));
            safe.RemoveAll(TouchesDoomed);
        } while (Doomed.Count > doomedBefore);

        return safe;
    }

    private bool TouchesDoomed(Move move) =>
        Doomed.Contains(move.State) || move.Next.Exists(transition => Doomed.Contains(transition.State));
}
