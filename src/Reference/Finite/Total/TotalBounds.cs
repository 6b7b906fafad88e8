using StochasticGames.Finite;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// The best guarantee that each player has proven so far, state by state, and the strategy that gives it.
/// </summary>
internal sealed class TotalBounds
{
    /// <summary>The first bonus is this share of the tolerance, and each later one this share of the last.</summary>
    private const double BonusReduction = 1e-4;

    /// <summary>A bonus far below the rounding of a correction would be raised to that anyway.</summary>
    private const double LeastBonus = 1e-24;

    /// <summary>Bounds on values near 0 count as converged within this share of the payoffs that make them.</summary>
    private const double WidestNearZero = 256 * Roundoff;

    /// <summary>Bounds that stop narrowing within this share of the payoffs are held up by rounding.</summary>
    private const double NearRounding = 1e-12;

    /// <summary>A guarantee has risen noticeably if it has by this share of the tolerance…</summary>
    private const double NoticeableShare = 0.01;

    /// <summary>…and by this share of the largest value, which rounding cannot explain.</summary>
    private const double LeastNoticeable = 16 * Roundoff;

    private readonly MarkovGame game;
    private readonly double tolerance;
    private readonly CancellationToken cancellation;

    /// <summary>The <see cref="Bonus"/> of a proof, as a share of the values.</summary>
    private double bonus;

    private double payoffsInPlay;

    /// <summary>Begins with two strategies of which nothing is proven.</summary>
    public TotalBounds(MarkovGame game, Strategy f, Strategy g, double tolerance, CancellationToken cancellation)
    {
        this.game = game;
        this.tolerance = tolerance;
        this.cancellation = cancellation;
        bonus = Math.Max(LeastBonus, BonusReduction * tolerance);
        F = f;
        G = g;
        Lower = Tabulate(game.StateCount, state => game.IsIdle(state) ? 0 : double.NegativeInfinity);
        Upper = Tabulate(game.StateCount, state => game.IsIdle(state) ? 0 : double.PositiveInfinity);
    }

    /// <summary>Begins with what a solution has proven.</summary>
    public TotalBounds(MarkovGame game, GameSolution solution, double tolerance, CancellationToken cancellation)
        : this(game, solution.Max, solution.Min, tolerance, cancellation)
    {
        Lower = [.. solution.Lower];
        Upper = [.. solution.Upper];
    }

    /// <summary>What <see cref="F"/> earns at least.</summary>
    public double[] Lower { get; }

    /// <summary>What <see cref="G"/> pays at most.</summary>
    public double[] Upper { get; }

    public Strategy F { get; private set; }

    public Strategy G { get; private set; }

    /// <summary>The largest distance between a state's bounds. Equal infinities have none.</summary>
    public double Width => Tabulate(game.StateCount, state => Difference(Upper[state], Lower[state])).Max();

    /// <summary>The largest |value| among the states that have two finite bounds.</summary>
    public double LargestValue
    {
        get
        {
            double largest = 0;
            for (int state = 0; state < game.StateCount; state++)
            {
                if (double.IsFinite(Middle(state)))
                {
                    largest = Math.Max(largest, Math.Abs(Middle(state)));
                }
            }

            return largest;
        }
    }

    /// <summary>
    /// Whether the width is within the tolerance of the largest |value|, or all that values near 0 allow.
    /// </summary>
    public bool Meet
    {
        get
        {
            if (Width <= tolerance * LargestValue)
            {
                return true;
            }

            bool isNearZero = LargestValue <= Stop.NearZero * PayoffSize;
            return isNearZero && Width <= WidestNearZero * PayoffSize;
        }
    }

    public bool NearRoundingLevel => Width <= NearRounding * Math.Max(LargestValue, PayoffSize);

    /// <summary>The size of the payoffs that are played, and at least that of the least reward.</summary>
    private double PayoffSize => Math.Max(payoffsInPlay, game.Layout.Extremes.RewardUnit);

    /// <summary>The vector with ±<paramref name="infinity"/> in place of ±∞.</summary>
    public static double[] Finite(double[] v, double infinity) =>
        Array.ConvertAll(v, x => double.IsFinite(x) ? x : Math.Sign(x) * infinity);

    /// <summary>The player's guarantee.</summary>
    public double[] Of(Player player) => player == Player.Max ? Lower : Upper;

    public Strategy StrategyOf(Player player) => player == Player.Max ? F : G;

    /// <summary>The middle of the bounds, or where one is infinite their nearest point to an estimate.</summary>
    public double[] Values(double[] estimate)
    {
        double[] values = new double[game.StateCount];
        for (int state = 0; state < game.StateCount; state++)
        {
            bool isBounded = double.IsFinite(Upper[state] - Lower[state]);
            values[state] = isBounded ? Middle(state) : Math.Clamp(estimate[state], Lower[state], Upper[state]);
        }

        return values;
    }

    /// <summary>Lets later proofs give narrower bounds. False if the bonus is at its least already.</summary>
    public bool TryLowerBonus()
    {
        bool canFall = bonus > LeastBonus;
        bonus = Math.Max(LeastBonus, BonusReduction * bonus);
        return canFall;
    }

    /// <summary>
    /// Proves a strategy, and adopts it where it guarantees more. True if that is by a noticeable amount.
    /// </summary>
    /// <param name="candidate">The strategy.</param>
    /// <param name="v">A finite estimate of what it guarantees.</param>
    public bool Try(Strategy candidate, double[] v)
    {
        double size = Math.Max(Norm(v), Stop.NearZero * game.Layout.Extremes.RewardUnit);
        var delta = new UniformBonus(Math.Max(bonus * size, Tiny));
        double[] proven = new TotalGuarantee(game, candidate, v, cancellation).Bound(delta);
        double gain = Adopt(candidate, proven);
        payoffsInPlay = new GameOperators(game, cancellation).PayoffsInPlay(F, G, Finite(Values(v), infinity: 0));
        return gain > Math.Max(NoticeableShare * tolerance, LeastNoticeable) * LargestValue;
    }

    /// <summary>
    /// Takes over a proven strategy in the states where it guarantees more, and returns the largest gain.
    /// </summary>
    public double Adopt(Strategy candidate, double[] proven)
    {
        Player player = candidate.Player;
        double[] guarantee = Of(player);
        double[] gain = new double[game.StateCount];
        bool[] switches = new bool[game.StateCount];
        for (int state = 0; state < game.StateCount; state++)
        {
            gain[state] = Players.Sign(player) * Difference(proven[state], guarantee[state]);
            if (gain[state] > 0)
            {
                switches[state] = true;
                guarantee[state] = proven[state];
            }
        }

        if (player == Player.Max)
        {
            F = Strategies.Switch(game, F, candidate, switches);
        }
        else
        {
            G = Strategies.Switch(game, G, candidate, switches);
        }

        return gain.Max();
    }

    /// <summary>The solution with these bounds and strategies, and with other values.</summary>
    public GameSolution Replace(GameSolution solution, double[] values) =>
        solution with
        {
            Values = [.. values],
            Lower = [.. Lower],
            Upper = [.. Upper],
            Max = F,
            Min = G,
        };

    /// <summary>a − b, with 0 for two equal infinities.</summary>
    private static double Difference(double a, double b) => a == b ? 0 : a - b;

    private double Middle(int state) => (Lower[state] + Upper[state]) / 2;
}
