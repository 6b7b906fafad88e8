using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// The operators of Ohno and Zdrzałka, section 2. Each applies one rule to every state's <see cref="StageGame"/>, whose
/// payoffs are r + β Σ p v. MAX, the paper's P₁, plays f, and MIN plays g.
/// </summary>
internal sealed class GameOperators(MarkovGame game, CancellationToken cancellation = default) : IGameOperators
{
    /// <summary>After a cancellation, the operators look at this many more pairs of actions, and then throw.</summary>
    private const int GraceOutcomes = 20_000;

    private readonly Grace grace = new(GraceOutcomes, cancellation);

    /// <summary>L(f, g)v: the expected payoff under both strategies.</summary>
    public double[] L(Strategy f, Strategy g, ReadOnlySpan<double> v)
    {
        f.CheckFits(game, Player.Max);
        g.CheckFits(game, Player.Min);
        return InEachState(v, stage => stage.Expected(f, g));
    }

    /// <summary>U_f v = min over g of L(f, g)v. Section 2 has f under the min, where g is meant.</summary>
    public double[] Uf(Strategy f, ReadOnlySpan<double> v)
    {
        f.CheckFits(game, Player.Max);
        return InEachState(v, stage => stage.ValueAgainst(f));
    }

    /// <summary>U_g v = max over f of L(f, g)v.</summary>
    public double[] Ug(Strategy g, ReadOnlySpan<double> v)
    {
        g.CheckFits(game, Player.Min);
        return InEachState(v, stage => stage.ValueAgainst(g));
    }

    /// <summary>Uv = max over f of min over g of L(f, g)v.</summary>
    public double[] U(ReadOnlySpan<double> v) => InEachState(v, stage => stage.Solve(cancellation).Value);

    /// <summary>(Uv)(state).</summary>
    public double ValueAt(int state, double[] v) => Stage(state, v).Solve(cancellation).Value;

    /// <summary>The policy improvement step: Uv, and (f, g) ∈ X(v) × Y(v).</summary>
    public Improvement Improve(ReadOnlySpan<double> v)
    {
        double[] values = v.ToArray();
        double[] uv = new double[game.StateCount];
        var solutions = new StageSolution[game.StateCount];
        foreach (StageGame stage in Stages(values))
        {
            solutions[stage.State] = stage.Solve(cancellation);
            uv[stage.State] = solutions[stage.State].Value;
        }

        return new Improvement(values, uv, StrategyOf(Player.Max, solutions), StrategyOf(Player.Min, solutions));
    }

    public (Strategy F, Strategy G) SaddleStrategies(ReadOnlySpan<double> v)
    {
        Improvement step = Improve(v);
        return (step.F, step.G);
    }

    public double[] GaussSeidel(ReadOnlySpan<double> v, IReadOnlyList<int>? order = null)
    {
        int[] states = SweepSequence.Checked(game, order);
        game.CheckValues(v, nameof(v));
        return GaussSeidelIteration.Sweep(this, v.ToArray(), states);
    }

    /// <summary>The two sides of the Isaacs condition, (1.1) of Kushner.</summary>
    public (double[] MaxMin, double[] MinMax) PureValues(ReadOnlySpan<double> v)
    {
        if (game.Moves != Moves.Simultaneous)
        {
            return (U(v), U(v));
        }

        double[] maxMin = InEachState(v, stage => stage.ValueIfRowIsSeen());
        double[] minMax = InEachState(v, stage => stage.ValueIfColumnIsSeen());
        return (maxMin, minMax);
    }

    /// <summary>The largest expected |payoff| of any state's one-step game under the two strategies.</summary>
    public double PayoffsInPlay(Strategy f, Strategy g, double[] v) =>
        InEachState(v, stage => stage.Map(Math.Abs).Expected(f, g)).Max();

    /// <summary>The one-step games at v, in the order of the states.</summary>
    public IEnumerable<StageGame> Stages(double[] v)
    {
        game.CheckValues(v, nameof(v));
        for (int state = 0; state < game.StateCount; state++)
        {
            yield return Stage(state, v);
        }
    }

    private double[] InEachState(ReadOnlySpan<double> v, Func<StageGame, double> rule)
    {
        double[] result = new double[game.StateCount];
        foreach (StageGame stage in Stages(v.ToArray()))
        {
            result[stage.State] = rule(stage);
        }

        return result;
    }

    private StageGame Stage(int state, double[] v)
    {
        int outcomes = game.Layout.FirstOutcome(state + 1) - game.Layout.FirstOutcome(state);
        grace.Spend(outcomes);
        return StageGame.At(game, state, v);
    }

    private Strategy StrategyOf(Player player, StageSolution[] solutions)
    {
        if (player == game.FirstPlayer)
        {
            return Strategy.Create(game, player, (state, _, action) => solutions[state].First[action]);
        }

        return Strategy.Create(game, player, (state, seen, action) => solutions[state].Second[seen][action]);
    }
}
