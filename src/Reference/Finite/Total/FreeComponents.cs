namespace StochasticGames.Reference.Finite;

/// <summary>
/// The largest sets of states in which the opponent can move about for ever with no reward: the maximal end components
/// of the replies that pay nothing. All states of such a set are worth the same.
/// </summary>
/// <param name="Representative">The state that stands for each state's set. A state in none stands for itself.</param>
/// <param name="Inside">The replies that pay nothing and stay within their set.</param>
internal sealed record FreeComponents(int[] Representative, List<Reply> Inside)
{
    /// <summary>Drops the free replies that leave their strongly connected component, until none does.</summary>
    public static FreeComponents Of(int stateCount, List<Reply> replies, CancellationToken cancellation)
    {
        List<Reply> inside = replies.FindAll(reply => !reply.Pays && !reply.MayEnd);
        while (true)
        {
            int[] component = Graphs.Components(stateCount, Edges(inside, cancellation));
            int dropped = inside.RemoveAll(reply => Leaves(reply, component));
            if (dropped == 0)
            {
                return new FreeComponents(component, inside);
            }
        }
    }

    private static bool Leaves(Reply reply, int[] component) =>
        reply.Next.Exists(transition => component[transition.State] != component[reply.State]);

    private static List<(int From, int To)> Edges(List<Reply> replies, CancellationToken cancellation)
    {
        List<(int From, int To)> edges = [];
        foreach (Reply reply in replies)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Transition transition in reply.Next)
            {
                edges.Add((reply.State, transition.State));
            }
        }

        return edges;
    }
}
