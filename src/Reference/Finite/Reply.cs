using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// One action of the opponent of a player who is held to a strategy. Since that strategy may be mixed, a reply is a
/// lottery over pairs of actions. The replies are the actions of the MDP that the opponent faces.
/// </summary>
internal sealed class Reply
{
    /// <summary>A part of the lottery adds a rounding by its weight, and one by its reward.</summary>
    private const int RoundingsPerPart = 2;

    /// <summary>Covers the roundings of a sum that do not grow with its length.</summary>
    private const int FixedRoundings = 10;

    private readonly MarkovGame game;
    private readonly List<Part> parts;

    private Reply(MarkovGame game, int state, List<Part> parts)
    {
        this.game = game;
        this.parts = parts;
        State = state;
        foreach (Part part in parts)
        {
            Outcome outcome = OutcomeOf(part);
            MayEnd |= CanEnd(outcome);
            Pays |= outcome.Reward != 0;

            // A row that cannot end the game stands for one that sums to exactly 1.
            double mass = CanEnd(outcome) ? 1 : RowSum.Of(outcome.Probabilities);
            double scale = part.Weight * game.Discount / mass;
            for (int k = 0; k < outcome.Successors.Length; k++)
            {
                Next.Add(new Transition(outcome.Successors[k], scale * outcome.Probabilities[k]));
            }
        }
    }

    public int State { get; }

    /// <summary>The transitions, with the discount as part of their probabilities.</summary>
    public List<Transition> Next { get; } = [];

    public bool MayEnd { get; }

    /// <summary>Whether any reward other than 0 can be paid.</summary>
    public bool Pays { get; }

    /// <summary>A bound on the relative error of any sum over this reply's transitions.</summary>
    public double Rounding => (Next.Count + (RoundingsPerPart * parts.Count) + FixedRoundings) * Vectors.Roundoff;

    /// <summary>
    /// The opponent's actions in a state. A first player who is seen must be held to a pure strategy.
    /// </summary>
    public static List<Reply> To(MarkovGame game, Strategy held, int state) =>
        held.Player == game.FirstPlayer ? Columns(game, held, state) : Rows(game, held, state);

    /// <summary>
    /// An upper bound on sign·r + Σ p w − w(state). It sums differences of w, so that its rounding is as small as they
    /// are, however large w is.
    /// </summary>
    public double Advantage(int sign, double[] w)
    {
        double payments = 0;
        double sizeOfPayments = 0;
        foreach (Part part in parts)
        {
            Outcome outcome = OutcomeOf(part);
            double payment = sign * outcome.Reward;
            double size = Math.Abs(outcome.Reward);
            if (CanEnd(outcome))
            {
                // When the game ends, w falls to 0.
                double ending = 1 - (game.Discount * RowSum.Of(outcome.Probabilities));
                payment -= ending * w[State];
                size += Math.Abs(w[State]);
            }

            payments += part.Weight * payment;
            sizeOfPayments += part.Weight * size;
        }

        double changes = 0;
        double sizeOfChanges = 0;
        foreach (Transition transition in Next)
        {
            double change = w[transition.State] - w[State];
            changes += transition.Probability * change;
            sizeOfChanges += transition.Probability * Math.Abs(change);
        }

        return payments + changes + (Rounding * (sizeOfPayments + sizeOfChanges));
    }

    /// <summary>The first player's actions against a strategy of the second.</summary>
    private static List<Reply> Rows(MarkovGame game, Strategy second, int state)
    {
        List<Reply> replies = [];
        for (int a = 0; a < game.FirstActionCount(state); a++)
        {
            ReadOnlySpan<double> weights = second.At(state, a);
            List<Part> parts = [];
            foreach (int b in Played(weights))
            {
                parts.Add(new Part(weights[b], new ActionPair(a, b)));
            }

            replies.Add(new Reply(game, state, parts));
        }

        return replies;
    }

    /// <summary>The second player's actions against a strategy of the first.</summary>
    private static List<Reply> Columns(MarkovGame game, Strategy first, int state)
    {
        ReadOnlySpan<double> weights = first.At(state);
        List<int> rows = Played(weights);
        List<Reply> replies = [];
        for (int b = 0; b < game.SecondActionCount(state, rows[0]); b++)
        {
            List<Part> parts = [];
            foreach (int a in rows)
            {
                parts.Add(new Part(weights[a], new ActionPair(a, b)));
            }

            replies.Add(new Reply(game, state, parts));
        }

        return replies;
    }

    private static List<int> Played(ReadOnlySpan<double> weights)
    {
        List<int> actions = [];
        for (int action = 0; action < weights.Length; action++)
        {
            if (weights[action] > 0)
            {
                actions.Add(action);
            }
        }

        return actions;
    }

    private Outcome OutcomeOf(Part part) => game.Outcome(State, part.Pair.First, part.Pair.Second);

    /// <summary>A discount counts as a chance of 1 − β that the game ends.</summary>
    private bool CanEnd(Outcome outcome) => game.Discount < 1 || outcome.MayEnd;

    /// <summary>A pair of actions, and the probability that the held strategy gives it.</summary>
    private readonly record struct Part(double Weight, ActionPair Pair);
}
