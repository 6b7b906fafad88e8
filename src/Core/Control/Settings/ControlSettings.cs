using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// A validated problem with its defaults filled in, as docs/control.md describes them. It holds no discretization: each
/// engine derives its own scheme from these numbers, and so does the <see cref="Feedback"/> of a solution.
/// </summary>
internal sealed class ControlSettings
{
    /// <summary>A time T is reported as infinite once exp(−μT) is below this, some way short of underflow.</summary>
    public const double Faintest = 1e-250;

    /// <summary>In cells a step: a path that moves less has come to rest.</summary>
    public const double AtRest = 1e-6;

    /// <summary>The default Δt of a discounted problem keeps λΔt within this.</summary>
    private const double LargestDefaultDiscounting = 0.02;

    /// <summary>With a smaller λΔt or μΔt, 1 − exp(−λΔt) would keep fewer than four digits.</summary>
    private const double LeastDiscounting = 1e-12;

    /// <summary>With a larger one, nothing after the first step would count.</summary>
    private const double LargestDiscounting = 100;

    /// <summary>The default μ is this over the time to cross the box.</summary>
    private const double DiscountingPerCrossing = 2;

    /// <summary>
    /// A slow region never lowers μΔt below this for each corner of a cell. With much less, rounding would keep the
    /// bound above the default tolerance.
    /// </summary>
    private const double LeastDiscountingPerCorner = 1e-6;

    /// <summary><see cref="Infeasible"/> is this many times the most that staying in the box costs.</summary>
    private const double InfeasibleFactor = 100;

    /// <summary>What any solve needs, at the least.</summary>
    public const int LeastBytesPerNode = 60;

    /// <exception cref="InvalidInputException">A number or a function of the problem is unusable.</exception>
    public ControlSettings(ControlProblem problem, CancellationToken cancellation = default)
    {
        Validate(problem);
        Problem = problem;
        var survey = new Survey(problem, cancellation);
        Rate = GivenRate(problem) ?? (DiscountingPerCrossing / survey.SlowCrossingTime);
        TimeStep = problem.TimeStep ?? DefaultTimeStep(survey.CellTime);
        ValidateProportion();
        HasLongSteps = TimeStep > survey.CellTime * (1 + Box.Snap);

        if (problem is InfiniteHorizonProblem discounted)
        {
            double largestCost = survey.LargestCost(discounted);
            double costScale = largestCost > 0 ? largestCost : 1;
            Infeasible = InfeasibleFactor * costScale * TimeStep / (1 - Math.Exp(-Rate * TimeStep));
            Ordinary = new OrdinaryScale(discounted, TimeStep, cancellation);
            ClockAxis = survey.ClockAxis();
        }
        else if (problem is MinimumTimeProblem timed)
        {
            Grid.RequireMemory(LeastBytesPerNode);
            var regions = new Terrain(timed, Grid, cancellation);
            Terrain = regions.WithStandIns(TargetPieces.StandIns(regions, cancellation), HasLongSteps, cancellation);
            Rate = timed.KruzhkovRate ?? RateForSlowRegions(new SlowRegions(timed, Terrain, cancellation), survey);
        }
    }

    public ControlProblem Problem { get; }

    public Grid Grid => Problem.Grid;

    /// <summary>Δt.</summary>
    public double TimeStep { get; }

    /// <summary>The discount rate λ, or for minimum time the Kruzhkov rate μ.</summary>
    public double Rate { get; }

    /// <summary>Whether Δt is longer than the fastest motion takes to cross a cell.</summary>
    public bool HasLongSteps { get; }

    /// <summary>The target and the obstacle; null for an infinite horizon.</summary>
    public Terrain? Terrain { get; }

    /// <summary>An axis of a discounted problem that looks like time; null if there is none.</summary>
    public int? ClockAxis { get; }

    /// <summary>The size of the ordinary costs; null for minimum time.</summary>
    public OrdinaryScale? Ordinary { get; }

    /// <summary>
    /// What an observer and <see cref="IControlSolver.Apply"/> show at a node from which the state cannot be kept in
    /// the box. No other node's value depends on it.
    /// </summary>
    public double Infeasible { get; }

    public static void ValidateDynamicsAxes(ControlProblem problem)
    {
        foreach (int axis in problem.DynamicsAxes ?? [])
        {
            if (axis < 0 || axis >= problem.Grid.Dimension)
            {
                throw new InvalidInputException("DynamicsAxes names an axis that the grid does not have");
            }
        }
    }

    private static void Validate(ControlProblem problem)
    {
        if (problem is FiniteHorizonProblem)
        {
            throw new InvalidInputException("a problem with a 'horizon' has no one operator, and no fixed point");
        }

        RequirePositive(problem.TimeStep, "time_step");
        RequirePositive(GivenRate(problem), problem is MinimumTimeProblem ? "kruzhkov_rate" : "discount_rate");
        ValidateDynamicsAxes(problem);
    }

    private static void RequirePositive(double? number, string key)
    {
        if (number is not (null or (> 0 and < ControlProblem.LargestNumber)))
        {
            throw new InvalidInputException($"'{key}' must be positive");
        }
    }

    private static double? GivenRate(ControlProblem problem) =>
        problem is MinimumTimeProblem timed ? timed.KruzhkovRate : ((InfiniteHorizonProblem)problem).DiscountRate;

    private double DefaultTimeStep(double cellTime)
    {
        if (Problem is MinimumTimeProblem && double.IsFinite(cellTime))
        {
            return cellTime;
        }

        return Math.Min(cellTime, LargestDefaultDiscounting / Rate);
    }

    private void ValidateProportion()
    {
        if (Rate * TimeStep is > LeastDiscounting and < LargestDiscounting)
        {
            return;
        }

        string step = Wording.Nearest(TimeStep, 3);
        string scale = Wording.Nearest(1 / Rate, 3);
        throw new InvalidInputException(
            $"'time_step' is {step}, which is out of all proportion to the problem's time scale of {scale}"
        );
    }

    /// <summary>The default μ, lowered to suit a slow region that is too small for the survey to weigh.</summary>
    private double RateForSlowRegions(SlowRegions regions, Survey survey)
    {
        bool isSameEverywhere = Problem.DynamicsAxes?.Count == 0;
        if (isSameEverywhere)
        {
            return Rate;
        }

        // A chain that is lost with the probability p adds −log(1 − p)/μ to a time. A drift can make that unavoidable.
        bool hasDrift = Grid.Dimension > 1 && !survey.Points.All(regions.MovesBothWays);
        if (hasDrift)
        {
            return Rate;
        }

        double usualCrossing = DiscountingPerCrossing / Rate;
        double slowestCrossing = regions.Crossing(usualCrossing);
        if (slowestCrossing <= usualCrossing)
        {
            return Rate;
        }

        double leastRate = Math.ScaleB(LeastDiscountingPerCorner, Grid.Dimension) / TimeStep;
        return Math.Min(Rate, Math.Max(DiscountingPerCrossing / slowestCrossing, leastRate));
    }
}
