namespace StochasticGames.Finite;

/// <summary>
/// Keeps the narrowest bounds on a gain, and decides for both engines how long to go on, and with which discount.
/// </summary>
internal sealed class GainPlan(MarkovGame game, GameOptions options, GameSolution start)
{
    /// <summary>Beyond this 1 − β, a discounted solve is mostly rounding.</summary>
    private const double LeastLeak = 1e-12;

    /// <summary>
    /// A round gains about the leak times the time that the chain takes to mix. Less than this calls for a lower leak.
    /// </summary>
    private const double QuickProgress = 1e-3;

    /// <summary>
    /// A round that is this much worse than the last has magnified rounding, and a lower leak would magnify it more.
    /// </summary>
    private const double Setback = 100;

    /// <summary>The relative values come from two games, so they need room to meet the tolerance as well.</summary>
    private const double ShareOfTolerance = 0.25;

    /// <summary>
    /// Taking the first state's relative value off all others leaves its rounding in them, from every round.
    /// </summary>
    private const double ShiftRounding = 32 * StateAccuracy.Roundoff;

    /// <summary>The first 1 − β: far below the rate at which most chains mix, and far above rounding.</summary>
    private const double FirstLeak = 1e-6;

    private const double LeakReduction = 1e-3;

    /// <summary>Each discounted game only gives a correction, so five digits are plenty.</summary>
    private const double ToleranceOfCorrection = 1e-5;

    private double leak = FirstLeak;
    private double earlierWidth = double.PositiveInfinity;

    /// <summary>The range of Uw − w for the relative values of <see cref="Best"/>.</summary>
    private double rangeOfResiduals = GainAccuracy.Width(start.Gain!);

    public GameSolution Best { get; private set; } = start;

    /// <summary>How each discounted game is solved.</summary>
    public GameOptions Correction { get; } =
        new()
        {
            Tolerance = ToleranceOfCorrection,
            MaxIterations = 100,
            Threads = options.Threads,
        };

    /// <summary>What a first round takes for the gain.</summary>
    public double Estimate => Math.Clamp(0, Best.Gain!.Lower, Best.Gain.Upper);

    public double DiscountFor(MarkovGame shaped) => shaped.DiscountWithLeak(leak);

    /// <summary>Takes in a round on the game itself. True if another is called for.</summary>
    public bool ContinuesAfter(ProvenGain low, ProvenGain high)
    {
        double range = Math.Max(low.Greatest, high.Greatest) - Math.Min(low.Least, high.Least);
        Narrow(
            low.Strategy,
            low.Least,
            high.Strategy,
            high.Greatest,
            tie: range < earlierWidth ? StateAccuracy.Negligible : 0
        );
        if (range < rangeOfResiduals)
        {
            // The two sides were rounded opposite ways, so their mean is the better estimate.
            double[] relative = [.. low.Relative.Zip(high.Relative, (a, b) => (a + b) / 2)];
            double residual = Math.Max(range / 2, ShiftRounding * Math.Abs(relative[0]));
            Best = Best with { Values = [.. relative.Select(value => value - relative[0])], Residual = residual };
            rangeOfResiduals = range;
        }

        return Continues(range);
    }

    /// <summary>
    /// Takes in a round on the two MDPs that the strategies at the start leave. True if another is called for.
    /// </summary>
    public bool ContinuesAfterHeld(ProvenGain low, ProvenGain high)
    {
        Narrow(Best.Max, low.Least, Best.Min, high.Greatest, tie: 0);
        return Continues(high.Greatest - low.Least);
    }

    /// <summary>
    /// A strategy whose bound is worse by no more than <paramref name="tie"/> is taken too: it is the better one in
    /// transient states.
    /// </summary>
    private void Narrow(Strategy max, double earned, Strategy min, double paid, double tie)
    {
        Gain gain = Best.Gain!;
        bool takesMax = earned >= gain.Lower - tie;
        bool takesMin = paid <= gain.Upper + tie;
        double lower = takesMax ? earned : gain.Lower;
        double upper = takesMin ? paid : gain.Upper;
        Best = Best with
        {
            Gain = new Gain((lower + upper) / 2, lower, upper),
            Max = takesMax ? max : Best.Max,
            Min = takesMin ? min : Best.Min,
        };
    }

    private bool Continues(double width)
    {
        double enough = Math.Max(
            ShareOfTolerance * options.Tolerance * Math.Abs(Best.Gain!.Value),
            Math.Max(
                GainAccuracy.LeastGain * GainAccuracy.ZeroScale(game, Best.Max, Best.Min),
                StateAccuracy.Negligible
            )
        );
        bool stuck = width > Setback * earlierWidth || (leak == LeastLeak && !(width < earlierWidth / 2));
        if (stuck || width <= enough)
        {
            return false;
        }

        if (width > QuickProgress * earlierWidth)
        {
            leak = Math.Max(LeastLeak, LeakReduction * leak);
        }

        earlierWidth = width;
        return true;
    }
}
