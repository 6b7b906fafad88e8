using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Finite;
using StochasticGames.Reference;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>Holds a tuned solver of finite games against Reference, and against itself on other thread counts.</summary>
internal sealed class EquivalenceLaws(IGameSolver solver)
{
    private static readonly Arbitrary<LargeGame> Large = Arb.From(LargeGame.Discounted);

    public IEnumerable<Law> All =>
    [
        Law.ForAll("each named method gives Reference's iterates", 150, GameGenerator.Discounted, SameIterates),
        Law.ForAll("on large games, auto converges to values that Reference's operators confirm", 12, Large, ConfirmedByReference),
        Law.ForAll("the result has the same bits for any thread count", 6, Large, SameBits),
    ];

    private void SameIterates(GameSample tied)
    {
        // Methods may part ways at a tie, so the rewards and the start are drawn afresh.
        var random = new Random(tied.Salt);
        GameSample sample = tied.Map(outcome => outcome with { Reward = random.NextDouble() });
        MarkovGame game = sample.Build();
        double[] start = [.. sample.States.Select(_ => random.NextDouble())];
        foreach (GameMethod method in Solving.Methods(game).Where(method => method != GameMethod.Auto))
        {
            var options = new GameOptions { Method = method, Start = start, MaxIterations = 3, Tolerance = 1e-6, StepsByIteration = n => n + 1 };
            List<double[]> expected = ReferenceEngine.Instance.Games.Iterates(game, options), actual = solver.Iterates(game, options);

            // The engines' margins differ, so one may meet the tolerance a step sooner.
            Expect.Equal(expected.Count, actual.Count, 1, $"the number of {method}'s iterates");
            for (int n = 0; n < Math.Min(expected.Count, actual.Count); n++)
            {
                // An evaluation sums its rounding over the horizon; the mixed strategies then pass it on to the next, summed once more.
                Expect.Equal(expected[n], actual[n], Expect.Rounding(1 + expected.Max(v => v.Norm())) * n / Math.Pow(1 - game.Discount, 2), $"{method}'s iterate {n}");
            }
        }
    }

    private void ConfirmedByReference(LargeGame recipe)
    {
        MarkovGame game = recipe.Build();
        GameSolution solution = solver.Converge(game);
        IGameOperators reference = ReferenceEngine.Instance.Operators(game);
        double norm = solution.Values.Norm(), allowed = 2 * new GameOptions().Tolerance * norm;
        Expect.Equal(solution.Values, reference.U(solution.Values.AsSpan()), allowed, "Uv");

        // A vector that U_f does not lower is below what f guarantees, and likewise for U_g.
        Expect.AtMost(solution.Lower, reference.Uf(solution.Max, solution.Lower.AsSpan()), Expect.Rounding(norm), "lower ≤ U_f lower");
        Expect.AtMost(reference.Ug(solution.Min, solution.Upper.AsSpan()), solution.Upper, Expect.Rounding(norm), "U_g upper ≤ upper");
    }

    private void SameBits(LargeGame recipe)
    {
        MarkovGame game = recipe.Build();
        foreach (GameMethod method in Solving.Methods(game))
        {
            var options = new GameOptions { Method = method, MaxIterations = method == GameMethod.Auto ? 8 : 2, Threads = 1 };
            Expect.Equal(solver.Solve(game, options).Numbers(game), solver.Solve(game, options with { Threads = 2 + (recipe.Seed % 4) }).Numbers(game), 0, $"{method}'s result");
        }
    }
}
