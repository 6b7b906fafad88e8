using StochasticGames.Finite;

namespace StochasticGames.Verification.Laws;

/// <summary>What the laws on solvers of finite games share.</summary>
internal static class Solving
{
    /// <summary>What a solver is held to unless a law asks for another tolerance.</summary>
    public static readonly double DefaultTolerance = new GameOptions().Tolerance;

    /// <summary>The methods that apply to a game.</summary>
    public static GameMethod[] Methods(MarkovGame game) =>
        Array.FindAll(Enum.GetValues<GameMethod>(), method => Applies(method, game));

    /// <summary>Solves, and expects the solver to converge.</summary>
    public static GameSolution Converge(this IGameSolver solver, MarkovGame game, GameOptions? options = null)
    {
        GameSolution solution = solver.Solve(game, options);
        return IsAtRoundingOfStrategies(game, solution) ? solution : solution.Converged(options?.Method ?? default);
    }

    /// <summary>v₀, v₁, … of a solve.</summary>
    public static List<double[]> Iterates(this IGameSolver solver, MarkovGame game, GameOptions options) =>
        Observed.Iterates(observer => solver.Solve(game, options with { Observer = observer }));

    /// <summary>
    /// The greatest distance between a state's bounds. Equal ones are 0 apart, even if they are infinite.
    /// </summary>
    public static double Width(this GameSolution solution) =>
        solution.Upper.Zip(solution.Lower, (upper, lower) => upper == lower ? 0 : upper - lower).Norm();

    /// <summary>Two enclosures of one value must overlap.</summary>
    public static void ExpectWithin(
        this GameSolution solution,
        IEnumerable<double> lower,
        IEnumerable<double> upper,
        double slack = 0
    )
    {
        Expect.AtMost(solution.Lower, upper, slack, "the lower bound not to exceed the other upper bound");
        Expect.AtMost(lower, solution.Upper, slack, "the other lower bound not to exceed the upper bound");
    }

    /// <summary>The promise of <see cref="GameSolution"/>, with no allowance for rounding.</summary>
    public static void ExpectProven(this GameSolution solution, MarkovGame game)
    {
        IEnumerable<int> states = Enumerable.Range(0, game.StateCount);
        double[] earned = ExactChecker.Guarantee(game, solution.Max);
        double[] paid = ExactChecker.Guarantee(game, solution.Min);
        Expect.AtMost(states.Select(solution.LowerAt), earned, 0, "MAX's strategy to earn the lower bound");
        Expect.AtMost(paid, states.Select(solution.UpperAt), 0, "MIN's strategy to pay at most the upper bound");
        Expect.AtMost(solution.Lower, solution.Values, 0, "lower ≤ value");
        Expect.AtMost(solution.Values, solution.Upper, 0, "value ≤ upper");
    }

    /// <summary>The lower bound on a state's value, or on the gain.</summary>
    public static double LowerAt(this GameSolution solution, int state) =>
        solution.Gain?.Lower ?? solution.Lower[state];

    /// <summary>The upper bound on a state's value, or on the gain.</summary>
    public static double UpperAt(this GameSolution solution, int state) =>
        solution.Gain?.Upper ?? solution.Upper[state];

    /// <summary>Every number of a result, to compare bits.</summary>
    public static List<double> Numbers(this GameSolution solution, MarkovGame game)
    {
        List<double> numbers = [solution.Iterations, solution.Residual];
        numbers.AddRange([.. solution.Values, .. solution.Lower, .. solution.Upper]);
        for (int state = 0; state < game.StateCount; state++)
        {
            numbers.AddRange(solution.Max.At(state, seen: 0));
            numbers.AddRange(solution.Min.At(state, seen: 0));
        }

        return numbers;
    }

    private static bool Applies(GameMethod method, MarkovGame game) =>
        method switch
        {
            GameMethod.PolicyIteration or GameMethod.AmgPi => game.HasPerfectInformation,
            GameMethod.Newton or GameMethod.ModifiedNewton or GameMethod.ModifiedHoffmanKarp => game.Criterion
                == Criterion.Discounted,
            _ => true,
        };

    /// <summary>
    /// Rounding a mixed strategy costs 2⁻⁵³ of the payoffs that it balances, which may exceed the tolerance.
    /// </summary>
    private static bool IsAtRoundingOfStrategies(MarkovGame game, GameSolution solution) =>
        solution.Status == SolveStatus.RoundingLimit
        && !game.HasPerfectInformation
        && game.Criterion == Criterion.Discounted
        && solution.Width() <= Expect.Rounding(game.Layout.Rewards.Norm()) / (1 - game.Discount);
}
