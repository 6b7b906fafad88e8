using StochasticGames.Finite;

namespace StochasticGames.Papers.Kushner;

/// <summary>(3.8) as printed. It is kept only to show that it does not find the gain.</summary>
internal static class PrintedErgodicIteration
{
    /// <summary>The chains here mix within some hundreds of sweeps.</summary>
    private const int MostSweeps = 10_000;

    /// <summary>Relative: about the rounding of a sweep.</summary>
    private const double StandsStill = 1e-13;

    /// <summary>Two states, every transition probability ½, and cost 1 in both.</summary>
    public static MarkovGame TwoStates =>
        new GameBuilder(new GameRules { Criterion = Criterion.Average })
            .Add("1", "go", 1, ("1", 0.5), ("2", 0.5))
            .Add("2", "go", 1, ("1", 0.5), ("2", 0.5))
            .Build();

    /// <summary>Wⁿ at j₀ once it stands still.</summary>
    public static double Limit(Engine engine, MarkovGame game, int j0)
    {
        IGameOperators operators = engine.Operators(game);
        double[] w = new double[game.StateCount];
        for (int n = 0; n < MostSweeps; n++)
        {
            double[] next = operators.GaussSeidel([.. w.Select(x => x - w[j0])]);
            if (next.Zip(w, (a, b) => Math.Abs(a - b)).Max() <= StandsStill * next.Max(Math.Abs))
            {
                return next[j0];
            }

            w = next;
        }

        return double.NaN;
    }
}
