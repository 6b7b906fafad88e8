using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>The operators of Ohno and Zdrzałka, section 2, on the same kernels that the solvers run.</summary>
internal sealed class GameOperators : IGameOperators
{
    private readonly MarkovGame game;
    private readonly Sweeps sweeps;
    private readonly PolicyChain chain;

    /// <summary>A copy of the caller's v, since threads cannot share a span.</summary>
    private readonly double[] input;

    public GameOperators(MarkovGame game)
    {
        var workers = new Workers(threads: null);
        this.game = game;
        sweeps = new Sweeps(game, workers, CancellationToken.None);
        chain = new PolicyChain(game.StateCount, workers);
        input = new double[game.StateCount];
    }

    public double[] L(Strategy f, Strategy g, ReadOnlySpan<double> v)
    {
        TakeInput(v);
        chain.Load(game, Profile.Of(game, Player.Max, f.WeightsFor(game, Player.Max), g.WeightsFor(game, Player.Min)));
        double[] result = NewResult();
        chain.Apply(input, result);
        return result;
    }

    public double[] Uf(Strategy f, ReadOnlySpan<double> v) => Against(Player.Max, f, v);

    public double[] Ug(Strategy g, ReadOnlySpan<double> v) => Against(Player.Min, g, v);

    public double[] U(ReadOnlySpan<double> v)
    {
        TakeInput(v);
        double[] result = NewResult();
        sweeps.Improve(input, result);
        return result;
    }

    public (Strategy F, Strategy G) SaddleStrategies(ReadOnlySpan<double> v)
    {
        _ = U(v);
        Profile saddle = sweeps.Profile.Copy();
        return (saddle.ToStrategy(game, Player.Max), saddle.ToStrategy(game, Player.Min));
    }

    public double[] GaussSeidel(ReadOnlySpan<double> v, IReadOnlyList<int>? order = null)
    {
        game.CheckValues(v, "v");
        double[] result = v.ToArray();
        sweeps.GaussSeidel(result, SweepSequence.Checked(game, order), charge: 0);
        return result;
    }

    public (double[] MaxMin, double[] MinMax) PureValues(ReadOnlySpan<double> v)
    {
        if (game.Moves != Moves.Simultaneous)
        {
            return (U(v), U(v));
        }

        TakeInput(v);
        return sweeps.PureValues(input);
    }

    private double[] Against(Player held, Strategy strategy, ReadOnlySpan<double> v)
    {
        double[] roomForReplies = sweeps.Profile.Weights(game, held.Opponent());
        var profile = Profile.Of(game, held, strategy.WeightsFor(game, held), roomForReplies);
        TakeInput(v);
        double[] result = NewResult();
        sweeps.Against(held, profile, input, result);
        return result;
    }

    private void TakeInput(ReadOnlySpan<double> v)
    {
        game.CheckValues(v, "v");
        v.CopyTo(input);
    }

    private double[] NewResult() => GC.AllocateUninitializedArray<double>(game.StateCount);
}
