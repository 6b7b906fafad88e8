using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The total-reward MDP that faces the opponent of a held strategy, made ready for a strict bound (docs/bounds.md). The
/// opponent maximizes, and rewards are advantages over a base vector w, so the unknown is a small correction to w.
/// </summary>
internal sealed class ReplyProblem
{
    /// <summary>
    /// The advantage of an option that the opponent does not have, or that a bound need not hold against.
    /// </summary>
    public const double Excluded = double.NegativeInfinity;

    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public ReplyProblem(
        MarkovGame game,
        Player held,
        double[] weights,
        double[] estimate,
        CancellationToken cancellation
    )
    {
        Sign = held.Opponent().Sign();
        Graph = new MoveGraph(game, held, weights, cancellation);

        // Where the opponent can move about for nothing, all states are worth the same, and it may quit for what
        // staying for ever is worth: 0, or −∞. If that is +∞, the cycle is left in place, where no strict bound can
        // hold.
        double endlessPayoff = Sign * game.EndlessPayoff;
        bool[] isFree = endlessPayoff <= 0 ? FreeMoves() : new bool[Graph.Count];
        var components = new FreeEndComponents(Graph, isFree, cancellation);
        Node = components.Node;
        Base = Array.ConvertAll(Node, node => Sign * estimate[node]);

        Advantage = new double[Graph.Count];
        QuitAdvantage = new double[game.StateCount];
        WriteAdvantages(components.IsInside, endlessPayoff);
        if (components.IsInside.Contains(true))
        {
            Graph.Merge(Node);
        }

        IsDoomed = new bool[game.StateCount];
        FindDoomedStates(cancellation);
    }

    /// <summary>Turns what MIN pays into what the opponent gets, and back.</summary>
    public double Sign { get; }

    public MoveGraph Graph { get; }

    /// <summary>The state that stands for each state's set in <see cref="FreeEndComponents"/>.</summary>
    public int[] Node { get; }

    /// <summary>The base vector w.</summary>
    public double[] Base { get; }

    /// <summary>An upper bound on each move's r + Pw − w, or <see cref="Excluded"/>.</summary>
    public double[] Advantage { get; }

    /// <summary>The advantage of ending the game outright in each state, or <see cref="Excluded"/>.</summary>
    public double[] QuitAdvantage { get; }

    /// <summary>For each state, whether the opponent cannot make sure that play ends.</summary>
    public bool[] IsDoomed { get; }

    /// <summary>Whether a bound must hold against the move.</summary>
    public bool Counts(int move) => Advantage[move] != Excluded;

    private bool[] FreeMoves()
    {
        bool[] isFree = new bool[Graph.Count];
        for (int move = 0; move < Graph.Count; move++)
        {
            isFree[move] = Graph.Magnitude[move] == 0 && Graph.Leak[move] == 0;
        }

        return isFree;
    }

    private void WriteAdvantages(bool[] isInside, double endlessPayoff)
    {
        Array.Fill(QuitAdvantage, Excluded);
        for (int move = 0; move < Graph.Count; move++)
        {
            if (isInside[move])
            {
                int state = Graph.Owner[move];
                Advantage[move] = Excluded;
                QuitAdvantage[state] = endlessPayoff - Base[state];
            }
            else
            {
                Advantage[move] = AdvantageOf(move);
            }
        }
    }

    /// <summary>
    /// Equals r + Σ p wⱼ − wᵢ, rounded up. Summing the differences wⱼ − wᵢ keeps the rounding as small as they are.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private double AdvantageOf(int move)
    {
        double here = Base[Graph.Owner[move]];
        double sum = (Sign * Graph.Reward[move]) - (Graph.Leak[move] * here);
        double magnitude = Graph.Magnitude[move] + (Graph.Leak[move] > 0 ? Math.Abs(here) : 0);
        for (int t = Graph.Start[move]; t < Graph.Start[move + 1]; t++)
        {
            double term = Graph.Probability[t] * (Base[Graph.To[t]] - here);
            sum += term;
            magnitude += Math.Abs(term);
        }

        return sum + (Graph.Rounding[move] * magnitude);
    }

    /// <summary>
    /// A move is risky if it may lead to a doomed state, and a state is doomed if play cannot end from it without a
    /// risky move. Such a move is worth −∞, unless the opponent can gain among the doomed states. Letting it quit there
    /// finds that out.
    /// </summary>
    private void FindDoomedStates(CancellationToken cancellation)
    {
        bool[] isRisky = new bool[Graph.Count];
        do
        {
            cancellation.ThrowIfCancellationRequested();
        } while (DoomMoreStates(isRisky));

        for (int move = 0; move < Graph.Count; move++)
        {
            if (isRisky[move] && !IsDoomed[Graph.Owner[move]])
            {
                Advantage[move] = Excluded;
            }
        }

        for (int state = 0; state < Graph.StateCount; state++)
        {
            if (IsDoomed[state])
            {
                QuitAdvantage[state] = 0;
            }
        }
    }

    /// <returns>Whether there were any.</returns>
    private bool DoomMoreStates(bool[] isRisky)
    {
        bool[] canEnd = Array.ConvertAll(QuitAdvantage, double.IsFinite);
        for (int move = 0; move < Graph.Count; move++)
        {
            canEnd[Graph.Owner[move]] |= Graph.Leak[move] > 0 && !isRisky[move];
        }

        Graph.MarkReaching(canEnd, move => !isRisky[move]);

        bool found = false;
        for (int state = 0; state < Graph.StateCount; state++)
        {
            if (canEnd[state] || IsDoomed[state])
            {
                continue;
            }

            IsDoomed[state] = true;
            found = true;
            foreach (int move in Graph.Into(state))
            {
                isRisky[move] = true;
            }
        }

        return found;
    }
}
