namespace StochasticGames.Finite;

/// <summary>
/// How large the payoffs are that make up each state's value. Only those that are played count, so a penalty that both
/// players avoid is on no state's scale.
/// </summary>
internal sealed class PayoffScales
{
    /// <summary>Two payoffs tie if they differ by no more than the rounding of some dozens of terms.</summary>
    private const double Tie = 64 * StateAccuracy.Roundoff;

    private readonly MarkovGame game;
    private readonly GameLayout layout;
    private readonly double[] firstWeights;
    private readonly double[] secondWeights;
    private readonly double[] estimates;

    /// <summary>The options that set the scale of the state that was last looked at.</summary>
    private readonly List<Option> options = [];

    /// <summary>Finds the scales of <paramref name="states"/>; the others' stay 0.</summary>
    public PayoffScales(MarkovGame game, GameSolution solution, IReadOnlyList<int> states)
    {
        this.game = game;
        layout = game.Layout;
        bool maxIsFirst = game.FirstPlayer == Player.Max;
        firstWeights = (maxIsFirst ? solution.Max : solution.Min).Weights;
        secondWeights = (maxIsFirst ? solution.Min : solution.Max).Weights;
        estimates = new double[game.StateCount];
        for (int state = 0; state < game.StateCount; state++)
        {
            // The middle of wide bounds would lend a state the scale of its error.
            estimates[state] = Math.Clamp(0, solution.Lower[state], solution.Upper[state]);
        }

        Own = new double[game.StateCount];
        Cancelled = new double[game.StateCount];
        CancelledHere = new double[game.StateCount];
        if (game.Horizon is not null)
        {
            foreach (int state in states)
            {
                Own[state] = solution.StepSizes?[state] ?? 0;
                Cancelled[state] = HorizonAccuracy.Cancelled(game, Math.Abs(estimates[state]), Own[state]);
            }

            return;
        }

        if (!game.HasPerfectInformation)
        {
            firstWeights = [.. firstWeights];
            secondWeights = [.. secondWeights];
            foreach (int state in states.Where(state => solution.Lower[state] < 0 && solution.Upper[state] > 0))
            {
                Traces.Drop(layout, state, firstWeights, secondWeights, estimates);
            }
        }

        List<int> cancelling = [];
        foreach (int state in states)
        {
            FindOptionsInPlay(state);
            double payoff = 0;
            foreach (Option option in options)
            {
                payoff += option.Weight * option.Payoff;
                Own[state] += option.Weight * option.Size;
            }

            if (Math.Abs(payoff) < Stop.NearZero * Own[state])
            {
                Cancelled[state] = Own[state];
                cancelling.Add(state);
            }
        }

        Cancelled.CopyTo(CancelledHere, 0);
        if (cancelling.Count > 0)
        {
            List<Step>?[] stepsInto = StepsInPlay(states);
            Spread(Own, cancelling, stepsInto, weighted: true);
            Spread(Cancelled, cancelling, stepsInto, weighted: false);
        }
    }

    /// <summary>
    /// The expected |payoff| of a step; or of a later one whose payoffs cancel, times the chance of the likeliest way
    /// there.
    /// </summary>
    public double[] Own { get; }

    /// <summary>The largest payoffs that cancel in any state that play can reach; 0 if none do.</summary>
    public double[] Cancelled { get; }

    /// <summary>The payoffs that cancel in the state itself; 0 if they do not.</summary>
    public double[] CancelledHere { get; }

    /// <summary>Dijkstra's algorithm backwards from the sources, with the largest scale first.</summary>
    private static void Spread(double[] scales, List<int> sources, List<Step>?[] stepsInto, bool weighted)
    {
        var queue = new PriorityQueue<int, double>(sources.Select(state => (state, -scales[state])));
        while (queue.TryDequeue(out int state, out double priority))
        {
            if (-priority < scales[state])
            {
                continue;
            }

            foreach (Step step in stepsInto[state] ?? [])
            {
                double inherited = weighted ? Math.Min(1, step.Probability) * scales[state] : scales[state];
                if (inherited > scales[step.From])
                {
                    scales[step.From] = inherited;
                    queue.Enqueue(step.From, -inherited);
                }
            }
        }
    }

    /// <summary>
    /// Leaves in <see cref="options"/> the first player's rows that are played, or a pure option that stands for them.
    /// </summary>
    private void FindOptionsInPlay(int state)
    {
        options.Clear();
        int playedRow = 0;
        for (int row = layout.RowStart[state]; row < layout.RowStart[state + 1]; row++)
        {
            if (firstWeights[row] > 0)
            {
                options.Add(Evaluate(Row(state, row), firstWeights[row]));
                playedRow = row;
            }
        }

        if (options.Exists(option => !double.IsFinite(option.Size)))
        {
            options.Clear();
        }
        else if (options.Count == 1)
        {
            PreferSmallestTie(state, playedRow);
        }

        if (!game.HasPerfectInformation && options.Count > 0 && options.TrueForAll(option => option.Size == 0))
        {
            AddTiesWithZero(state);
        }
    }

    /// <summary>
    /// Nothing is paid in play, but the bounds must hold against every reply to a mixed strategy. Of the replies that
    /// tie with 0, the smallest that has a size sets the scale. Those without one may lead to payoffs that cancel.
    /// </summary>
    private void AddTiesWithZero(int state)
    {
        int firstRow = layout.RowStart[state];
        int rows = layout.RowStart[state + 1] - firstRow;
        int firstOutcome = layout.OutcomeStart[firstRow];
        int columns = layout.OutcomeStart[firstRow + 1] - firstOutcome;
        IEnumerable<Lottery> replies = Enumerable
            .Range(firstOutcome, columns)
            .Select(outcome => new Lottery(outcome, rows, firstWeights, firstRow, Stride: columns))
            .Concat(Enumerable.Range(firstRow, rows).Select(row => Row(state, row)));
        List<Option> ties =
        [
            .. replies
                .Select(reply => Evaluate(reply, 1))
                .Where(reply => double.IsFinite(reply.Size) && Math.Abs(reply.Payoff) <= Tie * reply.Size),
        ];
        options.AddRange(ties.Where(tie => tie.Size == 0));
        options.AddRange(ties.Where(tie => tie.Size > 0).OrderBy(tie => tie.Size).Take(1));
    }

    /// <summary>
    /// Rounding decides between options that tie. If 1 ties with 10³⁰ − 10³⁰, the value is 1, whichever is played; if 0
    /// does, it is a rounding of 10³⁰. So the least size that is not 0 is the scale.
    /// </summary>
    private void PreferSmallestTie(int state, int playedRow)
    {
        Option played = options[0];
        Option smallest = played;
        for (int row = layout.RowStart[state]; row < layout.RowStart[state + 1]; row++)
        {
            Consider(Row(state, row));
        }

        int first = layout.OutcomeStart[playedRow];
        for (int outcome = first; outcome < layout.OutcomeStart[playedRow + 1]; outcome++)
        {
            Consider(new Lottery(outcome, 1, firstWeights, playedRow));
        }

        // An option without a size may still lead to payoffs that cancel.
        if (played.Size > 0)
        {
            options.Clear();
        }

        options.Add(smallest);

        void Consider(Lottery lottery)
        {
            Option other = Evaluate(lottery, 1);
            bool ties = Math.Abs(other.Payoff - played.Payoff) <= Tie * Math.Max(other.Size, played.Size);
            bool isSmaller = other.Size > 0 && (smallest.Size == 0 || other.Size < smallest.Size);
            if (ties && isSmaller && double.IsFinite(other.Size))
            {
                smallest = other;
            }
        }
    }

    private Lottery Row(int state, int row)
    {
        int first = layout.OutcomeStart[row];
        return new Lottery(first, layout.OutcomeStart[row + 1] - first, secondWeights, layout.ReplyStart(state, row));
    }

    private Option Evaluate(Lottery lottery, double optionWeight)
    {
        double payoff = 0;
        double size = 0;
        for (int k = 0; k < lottery.Count; k++)
        {
            double weight = lottery.Weight(k);
            if (weight == 0)
            {
                continue;
            }

            int outcome = lottery.Outcome(k);
            payoff += weight * layout.Rewards[outcome];
            size += weight * Math.Abs(layout.Rewards[outcome]);
            for (int t = layout.TransitionStart[outcome]; t < layout.TransitionStart[outcome + 1]; t++)
            {
                double term = weight * game.Discount * layout.Probabilities[t] * estimates[layout.Successors[t]];
                payoff += term;
                size += Math.Abs(term);
            }
        }

        return new Option(lottery, optionWeight, payoff, size);
    }

    private List<Step>?[] StepsInPlay(IReadOnlyList<int> states)
    {
        var stepsInto = new List<Step>?[game.StateCount];
        foreach (int state in states)
        {
            FindOptionsInPlay(state);
            foreach (Option option in options)
            {
                AddSteps(state, option, stepsInto);
            }
        }

        return stepsInto;
    }

    private void AddSteps(int state, Option option, List<Step>?[] stepsInto)
    {
        Lottery lottery = option.Lottery;
        for (int k = 0; k < lottery.Count; k++)
        {
            double weight = game.Discount * option.Weight * lottery.Weight(k);
            int outcome = lottery.Outcome(k);
            for (int t = layout.TransitionStart[outcome]; weight > 0 && t < layout.TransitionStart[outcome + 1]; t++)
            {
                List<Step> steps = stepsInto[layout.Successors[t]] ??= [];
                steps.Add(new Step(state, weight * layout.Probabilities[t]));
            }
        }
    }

    /// <summary>Some outcomes in a row or in a column, and the weights on them.</summary>
    private readonly record struct Lottery(int First, int Count, double[] Weights, int FirstWeight, int Stride = 1)
    {
        public int Outcome(int k) => First + (k * Stride);

        public double Weight(int k) => Weights[FirstWeight + k];
    }

    /// <summary>
    /// One action against the other player's strategy. Its size is its payoff with every term taken as positive.
    /// </summary>
    private readonly record struct Option(Lottery Lottery, double Weight, double Payoff, double Size);

    private readonly record struct Step(int From, double Probability);
}
