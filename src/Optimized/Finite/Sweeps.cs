using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>Applies U, U_f or U_g to all states in parallel. Each matrix game's basis is kept for the next sweep.</summary>
internal sealed class Sweeps
{
    private readonly Workers workers;
    private readonly StageGame?[] stages;
    private readonly byte[] rowBasis, columnBasis;
    private readonly CancellationToken cancellation;

    public Sweeps(MarkovGame game, Workers workers, CancellationToken cancellation)
    {
        (Game, this.workers, this.cancellation) = (game, workers, cancellation);
        GameLayout layout = game.Layout;
        stages = new StageGame?[workers.Count];
        (rowBasis, columnBasis) = game.HasPerfectInformation ? ([], []) : (new byte[layout.RowCount], new byte[layout.ReplyCount]);
        Profile = new Profile(layout);
        (Low, High) = (new double[layout.StateCount], new double[layout.StateCount]);
    }

    public MarkovGame Game { get; }

    /// <summary>The strategies that the last sweep chose.</summary>
    public Profile Profile { get; }

    /// <summary>Each state's <see cref="Stage.Low"/> from the last <see cref="Improve"/>.</summary>
    public double[] Low { get; }

    public double[] High { get; }

    private long Work => Game.TransitionCount + ((Game.HasPerfectInformation ? 2L : 8L) * Game.Layout.Rewards.Length);

    /// <summary>uv ← Uv, with the saddle strategies.</summary>
    public Improvement Improve(double[] v, double[] uv) =>
        workers.Reduce(v.Length, Work, (worker, start, end) => ImproveRange(StageOf(worker), v, uv, start, end), Improvement.Union);

    /// <summary>result ← U_f v or U_g v, with the other player's best reply written into <paramref name="profile"/>.</summary>
    /// <returns>The extent of result − v.</returns>
    public Extent Against(Player held, Profile profile, double[] v, double[] result) =>
        workers.Reduce(v.Length, Work / 2, [MethodImpl(Kernel.Hot)] (worker, start, end) =>
        {
            StageGame stage = StageOf(worker);
            Extent change = Extent.Empty;
            for (int s = start; s < end; s++)
            {
                result[s] = held == Game.FirstPlayer ? stage.AgainstFirst(s, v, profile) : stage.AgainstSecond(s, v, profile);
                change = change.With(result[s] - v[s]);
            }

            return change;
        }, Extent.Union);

    // Made on the thread that uses it, so that it lies apart from the other threads' scratch.
    private StageGame StageOf(int worker) => stages[worker] ??= new StageGame(Game, cancellation);

    [MethodImpl(Kernel.Hot)]
    private Improvement ImproveRange(StageGame stageGame, double[] v, double[] uv, int start, int end)
    {
        Extent before = Extent.Empty, after = Extent.Empty, change = Extent.Empty, proven = Extent.Empty;
        double slack = 0, magnitude = 0;
        for (int s = start; s < end; s++)
        {
            Stage stage = stageGame.Solve(s, v, Profile, rowBasis, columnBasis);
            double old = v.At(s);
            (uv.At(s), Low.At(s), High.At(s)) = (stage.Value, stage.Low, stage.High);
            (before, after) = (before.With(old), after.With(stage.Value));
            (change, proven) = (change.With(stage.Value - old), proven.With(stage.Low - old, stage.High - old));
            (slack, magnitude) = (double.MaxNative(slack, stage.High - stage.Low), double.MaxNative(magnitude, stage.Magnitude));
        }

        return new Improvement(before, after, change, proven, slack, magnitude);
    }
}
