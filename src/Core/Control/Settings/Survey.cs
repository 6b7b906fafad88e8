using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>The speeds and costs of a problem at a sample of its nodes, from which its defaults are chosen.</summary>
internal sealed class Survey
{
    /// <summary>The sample has about this many pairs of a node and a control, within the two limits below.</summary>
    private const int SampledPairs = 20_000;

    /// <summary>An opponent's replies leave the sample as it is, until they would make more calls than this.</summary>
    private const int MostCalls = 1_000_000;

    private const int LeastPoints = 16;
    private const int MostPoints = 512;

    /// <summary>Taken for the time to cross the box where nothing moves. It gives the paper's μ = 1.</summary>
    private const double CrossingTimeAtRest = 2;

    private readonly ControlProblem problem;
    private readonly Grid grid;
    private readonly CancellationToken cancellation;

    /// <exception cref="InvalidInputException">
    /// A rate is not finite, or depends on an axis that it should not.
    /// </exception>
    public Survey(ControlProblem problem, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;
        grid = problem.Grid;
        // On a small grid a node is drawn many times. It is looked at once, and counts as often as it is drawn.
        IGrouping<int, double[]>[] draws = [.. Enumerable.Range(0, PointCount()).Select(SamplePoint).GroupBy(NodeOf)];
        Points = Array.ConvertAll(draws, draw => draw.First());

        bool needsPaces = problem is MinimumTimeProblem { IsGame: true, KruzhkovRate: null };
        List<double> crossingTimes = [];
        foreach (IGrouping<int, double[]> draw in draws)
        {
            double[] x = draw.First();
            double[] speeds = Speeds(x);
            double[] paces = needsPaces ? AgainstOpponent(x, speeds) : speeds;
            double crossingTime = double.PositiveInfinity;
            for (int k = 0; k < speeds.Length; k++)
            {
                Axis axis = grid.Axes[k];
                crossingTime = Math.Min(crossingTime, (axis.To - axis.From) / paces[k]);
                CellTime = Math.Min(CellTime, axis.Step / speeds[k]);
            }

            if (double.IsFinite(crossingTime))
            {
                crossingTimes.AddRange(Enumerable.Repeat(crossingTime, draw.Count()));
            }
        }

        SlowCrossingTime = crossingTimes.Count == 0 ? CrossingTimeAtRest : NinthDecile(crossingTimes);
    }

    /// <summary>The corners of the box, and then nodes that are spread evenly through it.</summary>
    public double[][] Points { get; }

    /// <summary>The least time in which any motion crosses a cell; infinite if nothing moves.</summary>
    public double CellTime { get; } = double.PositiveInfinity;

    /// <summary>
    /// The time to cross the box at a speed that nine tenths of it exceed. Slow regions distort times most, so a mean
    /// would not do.
    /// </summary>
    public double SlowCrossingTime { get; }

    /// <summary>The largest |running cost| at the sample.</summary>
    public double LargestCost(InfiniteHorizonProblem discounted)
    {
        double largest = 0;
        foreach (double[] x in Points)
        {
            for (int control = 0; control < discounted.Pairs.Count; control++)
            {
                cancellation.ThrowIfCancellationRequested();
                largest = Math.Max(largest, Math.Abs(discounted.CostAt(x, control)));
            }
        }

        return largest;
    }

    /// <summary>
    /// The first axis with ends whose rate is one constant, not 0, at the sample; null if there is none.
    /// </summary>
    public int? ClockAxis()
    {
        double[] first = new double[grid.Dimension];
        problem.Rates(Points[0], control: 0, first);
        List<int> clocks = [.. Enumerable.Range(0, first.Length).Where(k => first[k] != 0 && !grid.Axes[k].Periodic)];
        double[] rate = new double[grid.Dimension];
        foreach (double[] x in Points)
        {
            for (int control = 0; control < problem.Pairs.Count && clocks.Count > 0; control++)
            {
                cancellation.ThrowIfCancellationRequested();
                problem.Rates(x, control, rate);
                clocks.RemoveAll(k => rate[k] != first[k]);
            }
        }

        return clocks.Count > 0 ? clocks[0] : null;
    }

    private static double NinthDecile(List<double> numbers)
    {
        numbers.Sort();
        return numbers[numbers.Count * 9 / 10];
    }

    private int NodeOf(double[] x) => grid.Nearest(x);

    private int PointCount()
    {
        bool isSameEverywhere = problem is MinimumTimeProblem && problem.DynamicsAxes?.Count == 0;
        if (isSameEverywhere)
        {
            return LeastPoints;
        }

        int points = Math.Min(SampledPairs / problem.Controls.Count, MostCalls / problem.Pairs.Count);
        return Math.Clamp(points, LeastPoints, MostPoints);
    }

    private double[] SamplePoint(int sample)
    {
        bool isCorner = sample < 1 << grid.Dimension;
        double[] x = new double[grid.Dimension];
        for (int k = 0; k < x.Length; k++)
        {
            Axis axis = grid.Axes[k];
            int cornerIndex = ((sample >> k) & 1) * (axis.Nodes - 1);
            int spreadIndex = (int)(EvenSpread.Share(sample, k) * axis.Nodes);
            x[k] = axis[isCorner ? cornerIndex : spreadIndex];
        }

        return x;
    }

    /// <summary>The greatest |rate| along each axis. On the way it tests what DynamicsAxes claims.</summary>
    private double[] Speeds(double[] x)
    {
        double[] moved = MovedAlongIgnoredAxes(x);
        double[] speeds = new double[x.Length];
        double[] rate = new double[x.Length];
        double[] movedRate = new double[x.Length];
        for (int control = 0; control < problem.Pairs.Count; control++)
        {
            cancellation.ThrowIfCancellationRequested();
            problem.Rates(x, control, rate);
            problem.Rates(moved, control, movedRate);
            for (int k = 0; k < x.Length; k++)
            {
                if (rate[k] != movedRate[k])
                {
                    throw new InvalidInputException(
                        $"the dynamics depend on an axis that DynamicsAxes leaves out, at {grid.Describe(x)}"
                    );
                }

                speeds[k] = Math.Max(speeds[k], Math.Abs(rate[k]));
            }
        }

        return speeds;
    }

    /// <summary>
    /// The speeds, each times the share of it that the opponent cannot take away, in the direction in which that is
    /// least. A direction that the opponent can bar does not count. If all can be barred, the speeds stay as they are.
    /// </summary>
    private double[] AgainstOpponent(double[] x, double[] speeds)
    {
        var possible = new TwoWaySpeeds(x.Length);
        var assured = new TwoWaySpeeds(x.Length);
        double[] rate = new double[x.Length];
        for (int pair = 0; pair < problem.Pairs.Count; pair++)
        {
            cancellation.ThrowIfCancellationRequested();
            problem.Rates(x, pair, rate);
            possible.Include(rate);
        }

        for (int control = 0; control < problem.Controls.Count; control++)
        {
            cancellation.ThrowIfCancellationRequested();
            problem.AssuredRates(x, control, rate);
            assured.Include(rate);
        }

        double[] paces = [.. speeds.Select((speed, k) => speed * assured.LeastShareOf(possible, k))];
        return paces.Max() > 0 ? paces : speeds;
    }

    private double[] MovedAlongIgnoredAxes(double[] x)
    {
        double[] moved = [.. x];
        for (int k = 0; k < x.Length; k++)
        {
            if (problem.DynamicsAxes is { } axes && !axes.Contains(k))
            {
                moved[k] = grid.Axes[k].From;
            }
        }

        return moved;
    }
}
