using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Applies U, U_f or U_g to all states, as Reference's <c>GameOperators</c> does. The states are shared among threads,
/// and each matrix game's basis is kept for the next sweep.
/// </summary>
internal sealed class Sweeps
{
    // The work on an outcome beside its transitions, in operations. It only decides how the states are cut into chunks.
    private const long WorkToChoose = 2;
    private const long WorkToMix = 8;

    private readonly StageGame?[] stageGames;
    private readonly byte[] rowBasis = [];
    private readonly byte[] columnBasis = [];

    public Sweeps(MarkovGame game, Workers workers, CancellationToken cancellation)
    {
        Game = game;
        Workers = workers;
        Cancellation = cancellation;
        Profile = new Profile(game.Layout);
        stageGames = new StageGame?[workers.Count];
        if (game.HasPerfectInformation)
        {
            Outcomes = new int[game.StateCount];
        }
        else
        {
            rowBasis = new byte[game.Layout.RowCount];
            columnBasis = new byte[game.Layout.ReplyCount];
        }
    }

    public MarkovGame Game { get; }

    public Workers Workers { get; }

    /// <summary>A sweep is always finished. Once this is cancelled, hard matrix games only get wider bounds.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>The strategies that the last sweep chose.</summary>
    public Profile Profile { get; }

    /// <summary>
    /// With perfect information, the outcome that the last <see cref="Improve"/> chose in each state.
    /// </summary>
    public int[]? Outcomes { get; }

    /// <summary>Each state's <see cref="Stage.Low"/> from the last <see cref="Improve"/>.</summary>
    public double[] Low => field ??= new double[Game.StateCount];

    /// <summary>Each state's <see cref="Stage.High"/> from the last <see cref="Improve"/>.</summary>
    public double[] High => field ??= new double[Game.StateCount];

    private long Work
    {
        get
        {
            long perOutcome = Game.HasPerfectInformation ? WorkToChoose : WorkToMix;
            return Game.TransitionCount + (perOutcome * Game.Layout.Rewards.Length);
        }
    }

    /// <summary>
    /// The policy improvement step: uv ← Uv, with saddle strategies f ∈ X(v) and g ∈ Y(v) in <see cref="Profile"/>. The
    /// same pass gathers all that the bounds need.
    /// </summary>
    public Improvement Improve(double[] v, double[] uv)
    {
        // These are made at first use, which must not be on several threads at once.
        double[] low = Low;
        double[] high = High;
        double[] vOrEmptyIfZero = v.AsSpan().ContainsAnyExcept(0) ? v : [];
        return Workers.Reduce(
            v.Length,
            Work,
            (worker, start, end) => ImproveRange(StageGameOf(worker), v, vOrEmptyIfZero, uv, low, high, start, end),
            Improvement.Union
        );
    }

    /// <summary>Solves one state's game, on the calling thread.</summary>
    [MethodImpl(Kernel.Inline)]
    public Stage Solve(int state, double[] v) => StageGameOf(worker: 0).Solve(state, v, Profile, rowBasis, columnBasis);

    /// <summary>vᵢ ← (Uv)ᵢ − charge in place, for each i in the order. With no charge it is Kushner's (2.3).</summary>
    [MethodImpl(Kernel.Hot)]
    public void GaussSeidel(double[] v, int[] order, double charge)
    {
        foreach (int state in order)
        {
            v[state] = Solve(state, v).Value - charge;
        }
    }

    /// <summary><see cref="StageGame.PureValues"/> in every state.</summary>
    public (double[] MaxMin, double[] MinMax) PureValues(double[] v)
    {
        double[] maxMin = new double[v.Length];
        double[] minMax = new double[v.Length];
        Workers.For(v.Length, Work, WriteRange);
        return (maxMin, minMax);

        void WriteRange(int worker, int start, int end)
        {
            for (int state = start; state < end; state++)
            {
                (maxMin[state], minMax[state]) = StageGameOf(worker).PureValues(state, v);
            }
        }
    }

    /// <summary>
    /// result ← U_f v if MAX is held to its strategy in <paramref name="profile"/>, or U_g v if MIN is. The other
    /// player's best reply replaces its strategy there.
    /// </summary>
    /// <returns>The extent of result − v.</returns>
    public Extent Against(Player held, Profile profile, double[] v, double[] result) =>
        Workers.Reduce(
            v.Length,
            Work / 2,
            (worker, start, end) => AgainstRange(StageGameOf(worker), held, profile, v, result, start, end),
            Extent.Union
        );

    /// <summary>Made on the thread that uses it, so that it lies apart from the other threads' scratch.</summary>
    private StageGame StageGameOf(int worker) => stageGames[worker] ??= new StageGame(Game, Cancellation);

    [MethodImpl(Kernel.Hot)]
    private Extent AgainstRange(
        StageGame stageGame,
        Player held,
        Profile profile,
        double[] v,
        double[] result,
        int start,
        int end
    )
    {
        bool firstIsHeld = held == Game.FirstPlayer;
        Extent change = Extent.Empty;
        for (int state = start; state < end; state++)
        {
            result[state] = firstIsHeld
                ? stageGame.AgainstFirst(state, v, profile)
                : stageGame.AgainstSecond(state, v, profile);
            change = change.With(result[state] - v[state]);
        }

        return change;
    }

    [MethodImpl(Kernel.Hot)]
    private Improvement ImproveRange(
        StageGame stageGame,
        double[] v,
        double[] vOrEmptyIfZero,
        double[] uv,
        double[] low,
        double[] high,
        int start,
        int end
    )
    {
        Extent before = Extent.Empty;
        Extent after = Extent.Empty;
        Extent change = Extent.Empty;
        Extent proven = Extent.Empty;
        double slack = 0;
        double magnitude = 0;
        for (int state = start; state < end; state++)
        {
            Stage stage = stageGame.Solve(state, vOrEmptyIfZero, Profile, rowBasis, columnBasis);
            if (Outcomes is not null)
            {
                Outcomes[state] = stageGame.Outcome;
            }

            double old = v.At(state);
            uv.At(state) = stage.Value;
            low.At(state) = stage.Low;
            high.At(state) = stage.High;

            before = before.With(old);
            after = after.With(stage.Value);
            change = change.With(stage.Value - old);
            proven = proven.With(stage.Low - old, stage.High - old);
            slack = double.MaxNative(slack, stage.High - stage.Low);
            magnitude = double.MaxNative(magnitude, stage.Magnitude);
        }

        return new Improvement(before, after, change, proven, slack, magnitude);
    }
}
