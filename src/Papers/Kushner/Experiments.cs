using StochasticGames.Finite;
using static StochasticGames.Papers.Measurement;

namespace StochasticGames.Papers.Kushner;

/// <summary>The paper prints no numbers, so its theorems are measured on a <see cref="DiffusionChain"/>.</summary>
internal static class Experiments
{
    private const string SweepsColumn = "sweeps to 1e-4";
    private const string Reflected = "reflected chain";

    /// <summary>The j₀ of the reflected chain, which the paper's numbering calls 2.</summary>
    private const int J0 = 1;

    /// <summary>A few roundings of numbers below 1.</summary>
    private const double Rounding = 1e-15;

    /// <summary>A hundredth of the default tolerance, against which gains are compared.</summary>
    private const double ToleranceOfGain = 1e-10;

    /// <summary>A limit that is over this multiple of the gain is wrong beyond any doubt about accuracy.</summary>
    private const double ClearlyTooLarge = 1.1;

    public static Paper Paper { get; } =
        new(
            "kushner",
            "H. J. Kushner, The Gauss-Seidel numerical procedure for Markov stochastic games, "
                + "IEEE Transactions on Automatic Control 49 (2004)",
            nameof(Kushner),
            [
                new Experiment("2.1", "discounted", Discounted),
                new Experiment("absorbing", "total cost", Absorbing),
                new Experiment("stopping", "both players", Stopping),
                new Experiment("3.1", "Jacobi", ErgodicJacobi),
                new Experiment("3.10", "the reflected chain", Condition310),
                new Experiment("3.2", "Gauss–Seidel", ErgodicGaussSeidel),
            ]
        );

    private static IEnumerable<Measurement> Discounted(Engine engine)
    {
        MarkovGame game = DiffusionChain.Discounted;
        return [Contraction(engine, game), .. FasterThanJacobi(engine, game), FlowOrder(engine, game)];
    }

    private static IEnumerable<Measurement> Absorbing(Engine engine) =>
        [.. FasterThanJacobi(engine, DiffusionChain.Absorbing), FlowOrder(engine, DiffusionChain.Absorbing)];

    /// <summary>Where every state can stop, each is next to the boundary, and there is no flow order.</summary>
    private static IEnumerable<Measurement> Stopping(Engine engine) =>
        [.. Obstacles(engine), .. FasterThanJacobi(engine, DiffusionChain.Stopping)];

    private static IEnumerable<Measurement> FasterThanJacobi(Engine engine, MarkovGame game)
    {
        const string Faster = "Gauss–Seidel converges to the value, in fewer sweeps than Jacobi";
        double jacobi = Sweeps.Jacobi(engine, game).Count();
        double given = Sweeps.GaussSeidel(engine, game).Count();
        double alternating = Sweeps.GaussSeidel(engine, game, SweepOrder.Alternating).Count();
        yield return Claim("Jacobi", SweepsColumn, jacobi, holds: jacobi > 0, "(2.2) converges to the value");
        yield return Claim("given order", SweepsColumn, given, holds: given < jacobi, Faster);
        yield return Claim("alternating order", SweepsColumn, alternating, holds: alternating < jacobi, Faster);
    }

    private static Measurement FlowOrder(Engine engine, MarkovGame game)
    {
        const string Faster = "starting next to the boundary is faster than starting far from it";
        double given = Sweeps.GaussSeidel(engine, game).Count();
        double flow = Sweeps.GaussSeidel(engine, game, SweepOrder.Flow).Count();
        return Claim("flow order", SweepsColumn, flow, holds: flow < given, Faster);
    }

    private static Measurement Contraction(Engine engine, MarkovGame game)
    {
        const string Shrinks = "by (2.14), each sweep shrinks the error by ρ or more";
        List<double> errors = Sweeps.GaussSeidel(engine, game).Errors();
        double worstRatio = errors
            .Zip(errors.Skip(1))
            .Where(pair => pair.Second > Sweeps.Accuracy)
            .Max(pair => pair.Second / pair.First);
        double share = worstRatio / game.Discount;
        return Claim("given order", "worst error ratio / ρ", share, holds: share <= 1, Shrinks);
    }

    private static IEnumerable<Measurement> Obstacles(Engine engine)
    {
        const string Between = "g₂ ≤ Cⁿ ≤ g₁, with g₂ = 0.05 and g₁ = 0.25";

        // Neither the start nor the terminal state need lie between them.
        List<double[]> iterates = Sweeps.GaussSeidel(engine, DiffusionChain.Stopping).Iterates();
        double[] values = [.. iterates.Skip(1).SelectMany(c => c.SkipLast(1))];
        double least = values.Min();
        double greatest = values.Max();
        yield return Claim("all iterates", "least", least, least >= DiffusionChain.IfMaxStops - Rounding, Between);
        yield return Claim(
            "all iterates",
            "greatest",
            greatest,
            greatest <= DiffusionChain.IfMinStops + Rounding,
            Between
        );
    }

    private static double GainOf(Engine engine, MarkovGame game) =>
        engine
            .Games.Solve(game, new GameOptions { Method = GameMethod.HoffmanKarp, Tolerance = ToleranceOfGain })
            .Gain!.Value;

    private static IEnumerable<Measurement> ErgodicJacobi(Engine engine)
    {
        const string TendsToGain = "W(j₀) tends to the gain; the print says w";
        const string Periodic = "the chain has period 2, against (1.3), and converges once it is damped";
        MarkovGame game = DiffusionChain.Reflected;
        var jacobi = Sweeps.Jacobi(engine, game);
        double ratio = engine.Operators(game).U(jacobi.Iterates().Last())[0] / GainOf(engine, game);
        double sweeps = jacobi.Count();
        yield return Claim(Reflected, "W(j₀) / γ", ratio, holds: Math.Abs(ratio - 1) <= Sweeps.Accuracy, TendsToGain);
        yield return Claim(Reflected, SweepsColumn, sweeps, holds: sweeps > 0, Periodic);
    }

    /// <summary>
    /// With no costs, a sweep on a unit vector gives a column of Q, under the controls that make it least.
    /// </summary>
    private static IEnumerable<Measurement> Condition310(Engine engine)
    {
        const string Holds = "(3.10) holds with m = 1 and j₀ = 2";
        double[] unit = new double[DiffusionChain.States];
        unit[J0] = 1;
        double least = engine.Operators(DiffusionChain.Unrewarded).GaussSeidel(unit).Min();
        yield return Claim(Reflected, "1000 × inf q(i, 2)", 1000 * least, holds: least > 0, Holds);
    }

    private static IEnumerable<Measurement> ErgodicGaussSeidel(Engine engine)
    {
        const string Faster = "the corrected iteration needs fewer sweeps than Jacobi";
        double jacobi = Sweeps.Jacobi(engine, DiffusionChain.Reflected).Count();
        double sweeps = Sweeps.GaussSeidel(engine, DiffusionChain.Reflected).Count();
        return
        [
            .. PrintedAndCorrected(engine, "two states", PrintedErgodicIteration.TwoStates, j0: 0),
            .. PrintedAndCorrected(engine, Reflected, DiffusionChain.Reflected, J0),
            Claim(Reflected, SweepsColumn, sweeps, holds: sweeps < jacobi, Faster),
        ];
    }

    private static IEnumerable<Measurement> PrintedAndCorrected(Engine engine, string row, MarkovGame game, int j0)
    {
        const string Misses = "the printed iteration tends to γ/(π·Ue), with U the upper triangle of P";
        const string Finds = "charging the gain once per line finds it";
        double gain = GainOf(engine, game);
        double printed = PrintedErgodicIteration.Limit(engine, game, j0) / gain;
        Measurement wrong = Claim(row, "(3.8) as printed / γ", printed, holds: printed > ClearlyTooLarge, Misses);
        yield return wrong with
        {
            IsErratum = true,
        };

        var options = new GameOptions { Method = GameMethod.GaussSeidel };
        double corrected = engine.Games.Solve(game, options).Gain!.Value / gain;
        yield return Claim(row, "corrected / γ", corrected, holds: Math.Abs(corrected - 1) <= options.Tolerance, Finds);
    }
}
