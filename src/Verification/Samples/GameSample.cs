using StochasticGames.Finite;

namespace StochasticGames.Verification.Samples;

/// <summary>A game that can be edited, for shrinking and for the laws that transform it.</summary>
/// <param name="Rules">The rules.</param>
/// <param name="States">By state, the first player's action and the second's. A terminal state has no actions.</param>
/// <param name="Salt">Seeds the vectors and strategies that a law draws.</param>
internal sealed record GameSample(GameRules Rules, OutcomeSample[][][] States, int Salt)
{
    /// <summary>A row whose sum is this close to 1 has lost only roundings.</summary>
    private const double RowRounding = 1e-15;

    /// <summary>How many times larger than the rewards the vectors are that a law draws.</summary>
    public double VectorScale { get; init; } = 1;

    public double Discount => Rules.Discount ?? 1;

    public double LargestReward => Outcomes().Select(outcome => Math.Abs(outcome.Reward)).DefaultIfEmpty().Max();

    /// <summary>The largest |reward|, or 1 if all are 0.</summary>
    public double RewardScale => LargestReward > 0 ? LargestReward : 1;

    public IEnumerable<OutcomeSample> Outcomes() => States.SelectMany(rows => rows).SelectMany(row => row);

    public MarkovGame Build()
    {
        var builder = new IndexedGameBuilder(States.Length, Rules);
        foreach (OutcomeSample[][] rows in States)
        {
            builder.State();
            foreach (OutcomeSample[] row in rows)
            {
                builder.Action();
                foreach (OutcomeSample outcome in row)
                {
                    builder.Outcome(outcome.Reward);
                    Array.ForEach(outcome.Next, step => builder.To(step.State, step.Probability));
                }
            }
        }

        return Exhibits.Note(builder.Build());
    }

    /// <summary>The game in which both players may stop, for these payments, wherever it is not over.</summary>
    public MarkovGame BuildWithStopping(double[] ifMaxStops, double[] ifMinStops)
    {
        var builder = new GameBuilder(Rules);
        for (int state = 0; state < States.Length; state++)
        {
            if (States[state].Length == 0)
            {
                builder.Terminal($"s{state}");
            }
            else
            {
                builder.Stop($"s{state}", ifMaxStops[state], ifMinStops[state]);
                AddOutcomes(builder, state);
            }
        }

        return Exhibits.Note(builder.Build());
    }

    public GameSample WithRules(GameRules rules) => this with { Rules = rules };

    public GameSample WithMoves(Moves moves) => WithRules(Rules with { Moves = moves });

    public GameSample WithDiscount(double discount) =>
        WithRules(Rules with { Criterion = Criterion.Discounted, Discount = discount });

    public GameSample WithoutDiscount(Criterion criterion) =>
        WithRules(Rules with { Criterion = criterion, Discount = null });

    /// <summary>If the moves are simultaneous, MAX moves first instead.</summary>
    public GameSample InTurns() => Rules.Moves == Moves.Simultaneous ? WithMoves(Moves.MaxFirst) : this;

    /// <summary>The game itself if it has perfect information, and otherwise the game in turns.</summary>
    public GameSample WithPerfectInformation() => Build().HasPerfectInformation ? this : InTurns();

    public GameSample MapRewards(Func<double, double> change) =>
        Map(outcome => outcome with { Reward = change(outcome.Reward) });

    public GameSample Map(Func<OutcomeSample, OutcomeSample> change) => Map((outcome, _) => change(outcome));

    /// <param name="change">From an outcome and the state that it belongs to.</param>
    public GameSample Map(Func<OutcomeSample, int, OutcomeSample> change) =>
        MapStates((rows, state) => [.. rows.Select(row => Array.ConvertAll(row, outcome => change(outcome, state)))]);

    public GameSample MapStates(Func<OutcomeSample[][], int, OutcomeSample[][]> change) =>
        new(Rules, [.. States.Select(change)], Salt) { VectorScale = VectorScale };

    /// <summary>With one more state, the last, in which nobody has a choice.</summary>
    public GameSample WithState(OutcomeSample onlyOutcome) =>
        this with
        {
            States = [.. States, onlyOutcome.AsOnlyOutcome()],
        };

    /// <summary>Every step leads to state 0 with this probability, and is otherwise as it was.</summary>
    public GameSample Renewing(double probability) =>
        Map(outcome => outcome.Scaled(1 - probability).AlsoTo(0, probability));

    /// <summary>Every step ends the game with this probability, and is otherwise as it was.</summary>
    public GameSample Ending(double probability) =>
        Map(outcome => outcome.Scaled(1 - probability)).WithRules(Rules with { Substochastic = true });

    /// <summary>The same game seen from the other side: its value is the negative.</summary>
    public GameSample Swapped()
    {
        GameSample negated = MapRewards(reward => -reward);
        return Rules.Moves switch
        {
            Moves.MaxFirst => negated.WithMoves(Moves.MinFirst),
            Moves.MinFirst => negated.WithMoves(Moves.MaxFirst),
            _ => negated.MapStates((rows, _) => rows.Transposed()),
        };
    }

    /// <summary>State s becomes <c>place[s]</c>, and actions and transitions are listed backwards.</summary>
    public GameSample Relabelled(int[] place)
    {
        GameSample moved = MapStates((_, state) => States[Array.IndexOf(place, state)]);
        GameSample redirected = moved.Map(outcome => outcome.Redirected(state => place[state]));
        GameSample actionsReversed = redirected.MapStates((rows, _) => Backwards(Array.ConvertAll(rows, Backwards)));
        return actionsReversed.Map(outcome => outcome with { Next = Backwards(outcome.Next) });
    }

    /// <summary>The game with all its mass kept: whatever would end it leads to one more, absorbing, state.</summary>
    public GameSample Endless()
    {
        int sink = States.Length;
        var toSink = OutcomeSample.Certain(reward: 0, sink);
        GameSample withoutTerminals = MapStates((rows, _) => rows.Length > 0 ? rows : toSink.AsOnlyOutcome());
        return withoutTerminals.Map(KeepMass).WithState(toSink).WithRules(Rules with { Substochastic = false });

        OutcomeSample KeepMass(OutcomeSample outcome)
        {
            double lost = 1 - outcome.Mass;
            return lost > RowRounding ? outcome.AlsoTo(sink, lost) : outcome;
        }
    }

    private static T[] Backwards<T>(T[] items) => [.. Enumerable.Reverse(items)];

    private void AddOutcomes(GameBuilder builder, int state)
    {
        bool minIsFirst = Rules.Moves == Moves.MinFirst;
        for (int first = 0; first < States[state].Length; first++)
        {
            for (int second = 0; second < States[state][first].Length; second++)
            {
                OutcomeSample outcome = States[state][first][second];
                int maxAction = minIsFirst ? second : first;
                int minAction = minIsFirst ? first : second;
                (string, double)[] next = [.. outcome.Next.Select(step => ($"s{step.State}", step.Probability))];
                builder.Add($"s{state}", $"a{maxAction}", $"b{minAction}", outcome.Reward, next);
            }
        }
    }
}
