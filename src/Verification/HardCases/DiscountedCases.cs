using StochasticGames.Finite;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;
using static StochasticGames.Verification.Laws.Solving;

namespace StochasticGames.Verification.HardCases;

/// <summary>Discounted games of kinds that have broken other solvers.</summary>
internal sealed class DiscountedCases(IGameSolver solver)
{
    /// <summary>A strategy follows from differences of values, so it has a digit less than they have.</summary>
    private static readonly double StrategyTolerance = 10 * DefaultTolerance;

    public IEnumerable<Law> All => [.. HardGames.Discounted.Select(Solves), BigMatchDigits, IterationCap, NewtonCycle];

    public Law BigMatchDigits =>
        Law.HardCase("the Big Match keeps its digits up to β = 0.9999", () =>
            Array.ForEach([0.5, 0.99, 0.9999], CheckBigMatch)
        );

    public Law IterationCap => Law.HardCase("an iteration cap is reported", CheckIterationCap);

    public Law NewtonCycle => Law.HardCase("Newton's method reports its cycle", CheckNewtonCycle);

    /// <summary>With simultaneous moves some methods need not converge, so there <c>auto</c> alone is asked.</summary>
    public Law Solves(HardGame hard)
    {
        GameMethod[] methods =
            hard.Family == GameFamily.Simultaneous ? [GameMethod.Auto] : Enum.GetValues<GameMethod>();
        return Law.HardCase(hard.Name, () => Array.ForEach(methods, method => ExpectValues(hard, method)));
    }

    private GameSolution ExpectValues(HardGame hard, GameMethod method)
    {
        GameSolution solution = solver.Converge(hard.Build(), new GameOptions { Method = method });
        Expect.Equal(hard.Values, solution.Values, DefaultTolerance * hard.Values.Norm(), $"{method}'s value");
        return solution;
    }

    private void CheckBigMatch(double beta)
    {
        const int Stop = 1;
        double stops = ExpectValues(HardGames.BigMatch(beta), GameMethod.Auto).Max.At(state: 0)[Stop];
        double ratio = stops / ((1 - beta) / (2 - beta));
        Expect.Equal(1, ratio, StrategyTolerance, "the chance of stopping, over (1 − β)/(2 − β),");
    }

    private void CheckIterationCap()
    {
        const int Limit = 250;

        // 0.999 as a double is a little less, which takes this much at most off the value of 1000.
        const double RoundingOfDiscount = 1e-9;
        MarkovGame game = Exhibits.Note(new GameBuilder(0.999).Add("a", "stay", 1, "a").Terminal("b").Build());
        GameSolution solution = solver.Solve(game, new() { Method = GameMethod.ValueIteration, MaxIterations = Limit });
        Expect.That(
            solution is { Status: SolveStatus.IterationLimit, Iterations: Limit },
            $"Expected the limit of {Limit} to end the solve, but it ended as {solution.Status} after {solution.Iterations}."
        );
        solution.ExpectWithin([1000 - RoundingOfDiscount, 0], [1000, 0]);
    }

    private void CheckNewtonCycle()
    {
        GameSolution solution = solver.Solve(
            HardGames.VanDerWal.Build(),
            new GameOptions { Method = GameMethod.Newton }
        );
        Expect.That(solution.Status == SolveStatus.Cycle, $"Expected a cycle, but the status is {solution.Status}.");
    }
}
