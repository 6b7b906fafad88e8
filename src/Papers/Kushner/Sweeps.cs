using StochasticGames.Finite;

namespace StochasticGames.Papers.Kushner;

/// <summary>Runs one of Kushner's iterations from 0, and holds its iterates against what policy steps prove.</summary>
internal sealed class Sweeps(Engine engine, MarkovGame game, GameOptions method)
{
    /// <summary>Sweeps are counted until the error is this share of the value.</summary>
    public const double Accuracy = 1e-4;

    /// <summary>The iteration goes on well beyond that, so that its own stopping rule does not end the count.</summary>
    private const double Tolerance = Accuracy / 1000;

    /// <summary>Far below any error that is measured.</summary>
    private const double ToleranceOfTruth = 1e-11;

    public static Sweeps Jacobi(Engine engine, MarkovGame game) =>
        new(engine, game, new GameOptions { Method = GameMethod.ValueIteration });

    public static Sweeps GaussSeidel(Engine engine, MarkovGame game, SweepOrder order = SweepOrder.Given) =>
        new(engine, game, new GameOptions { Method = GameMethod.GaussSeidel, Order = order });

    /// <summary>C⁰, C¹, ….</summary>
    public List<double[]> Iterates()
    {
        List<double[]> iterates = [];
        engine.Games.Solve(game, method with { Tolerance = Tolerance, Observer = c => iterates.Add([.. c.Values]) });
        return iterates;
    }

    /// <summary>‖Cⁿ − C̄‖∞/‖C̄‖∞ for each iterate.</summary>
    public List<double> Errors()
    {
        var policySteps = new GameOptions { Method = GameMethod.HoffmanKarp, Tolerance = ToleranceOfTruth };
        double[] truth = [.. engine.Games.Solve(game, policySteps).Values];
        return Iterates().ConvertAll(c => c.Zip(truth, (a, b) => Math.Abs(a - b)).Max() / truth.Max(Math.Abs));
    }

    /// <summary>How many reach the accuracy; NaN if none do, which makes every claim about the count fail.</summary>
    public double Count()
    {
        int count = Errors().FindIndex(error => error <= Accuracy);
        return count > 0 ? count : double.NaN;
    }
}
