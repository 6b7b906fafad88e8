using StochasticGames.Charts;
using StochasticGames.MeanField;
using static StochasticGames.Papers.CamilliTang.Experiments;
using static StochasticGames.Papers.Measurement;

namespace StochasticGames.Papers.CamilliTang;

/// <summary>
/// The rates of Corollaries 3.2 and 4.5 and of Remark 3.6, each taken at the last step above rounding.
/// </summary>
internal static class Rates
{
    /// <summary>Too large for the corollaries.</summary>
    private const double LargeSigma = 4;

    /// <summary>Corollary 4.5 claims a constant below 1. One above this refutes it beyond doubt.</summary>
    private const double HugeConstant = 1000;

    private static readonly double[] Sigmas = [0.01, 0.1, SmallSigma, 1];

    public static MeanFieldProblem FiniteHorizonGame(double sigma) => Problems.Evolving(nodes: 50, steps: 25, sigma);

    public static MeanFieldProblem ErgodicGame(double sigma) => Problems.Ergodic(nodes: 200, sigma);

    public static IEnumerable<Finding> OfCorollary32(Engine engine) =>
        LinearRates(engine, FiniteHorizonGame, figure: "corollary-3.2");

    public static IEnumerable<Finding> OfCorollary45(Engine engine) =>
        [.. LinearRates(engine, ErgodicGame, figure: "corollary-4.5"), PrintedSquare(engine)];

    public static IEnumerable<Finding> OfRemark36(Engine engine) =>
        [
            QuadraticOrder("finite horizon", new Trace(engine, FiniteHorizonGame(sigma: 0))),
            QuadraticOrder("ergodic", new Trace(engine, ErgodicGame(sigma: 0))),
        ];

    public static Curve StepCurve(string name, Trace trace) =>
        new(name, [.. Enumerable.Range(0, trace.Last).Select(n => ((double)n, trace.ValueStep(n)))]);

    public static Figure StepFigure(string title, Curve[] curves) =>
        new([new LineChart(title, "n", "step in u", curves) { LogY = true }]);

    private static string Row(double sigma) => $"σ={Wording.Number(sigma)}";

    private static IEnumerable<Finding> LinearRates(Engine engine, Func<double, MeanFieldProblem> game, string figure)
    {
        List<Curve> curves = [];
        double rateBefore = 0;
        double constantBefore = 0;
        foreach (double sigma in Sigmas)
        {
            var trace = new Trace(engine, game(sigma));
            int n = trace.LastClearStep;
            double rate = trace.Rate(n);
            yield return Claim(
                Row(sigma),
                "rate",
                rate,
                holds: rateBefore < rate && rate < 1,
                "the steps in u fall at a linear rate, which grows with σ"
            );

            // (3.17), with the step in λ that Corollary 4.5 adds.
            double leftSide = trace.ValueStep(n) + trace.ConstantStep(n) + (sigma * trace.DensityStep(n));
            double constant = leftSide / trace.ValueStep(n - 1);
            yield return Claim(
                Row(sigma),
                "C*",
                constant,
                holds: constantBefore < constant && (constant < 1 || sigma > SmallSigma),
                "the constant of the corollary, which adds the step in m, grows with σ; "
                    + "it is claimed to be below 1 only for small σ, here up to 0.3"
            );

            curves.Add(StepCurve(Row(sigma), trace));
            rateBefore = rate;
            constantBefore = constant;
        }

        MeanFieldSolution strong = new Trace(engine, game(LargeSigma)).Solution;
        yield return Claim(
            Row(LargeSigma),
            "converged",
            strong.Converged ? 1 : 0,
            holds: strong.Status == SolveStatus.Diverged,
            "σ must be small: with no bound R the iteration diverges, and says so"
        );
        yield return new Drawing(figure, StepFigure("policy iteration", [.. curves]));
    }

    /// <summary>The least C** that Corollary 4.5 would need as it is printed.</summary>
    private static Measurement PrintedSquare(Engine engine)
    {
        var trace = new Trace(engine, ErgodicGame(SmallSigma));
        int n = trace.LastClearStep;
        double constant = trace.ValueStep(n) / Math.Pow(trace.ValueStep(n - 1), 2);
        Measurement claim = Claim(
            Row(SmallSigma),
            "log₁₀ C** as printed",
            Math.Log10(constant),
            holds: constant > HugeConstant,
            "with the printed square on its right side, the constant grows without bound"
        );
        return claim with { IsErratum = true };
    }

    /// <summary>
    /// If each step is a constant times a power of the one before, so is each rate, with the constant 1.
    /// </summary>
    private static Measurement QuadraticOrder(string row, Trace trace)
    {
        int n = trace.LastClearStep;
        double order = Math.Log(trace.Rate(n)) / Math.Log(trace.Rate(n - 1));
        return Claim(row, "order", order, holds: Math.Round(order) == 2, "at σ = 0 the steps fall quadratically");
    }
}
