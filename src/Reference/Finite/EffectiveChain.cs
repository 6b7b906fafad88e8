using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// What a Gauss–Seidel sweep does while both strategies are fixed: C ← QC + K̂, in Kushner's notation. Q is dense, so
/// this is for the study of small games.
/// </summary>
public sealed class EffectiveChain
{
    /// <summary>Builds (2.5) and (2.6) by successive substitution.</summary>
    /// <param name="game">The game, whose discount becomes part of Q.</param>
    /// <param name="f">MAX's strategy, Kushner's v.</param>
    /// <param name="g">MIN's strategy, Kushner's u.</param>
    /// <param name="order">Each state once, in the order of the sweep; null for the states' own order.</param>
    /// <exception cref="InvalidInputException">A strategy or the order does not fit the game.</exception>
    public EffectiveChain(MarkovGame game, Strategy f, Strategy g, IReadOnlyList<int>? order = null)
    {
        ArgumentNullException.ThrowIfNull(game);
        int n = game.StateCount;

        // L(f, g)C = PC + K, so K = L(f, g)0.
        double[] k = new GameOperators(game).L(f, g, new double[n]);
        double[,] p = TransitionMatrix(game, f, g);

        double[][] q = new double[n][];
        double[] kHat = new double[n];
        List<int> earlier = [];
        foreach (int i in SweepSequence.Checked(game, order))
        {
            // (2.5). A state j that the sweep has passed counts only through its own row of Q.
            q[i] = new double[n];
            for (int j = 0; j < n; j++)
            {
                foreach (int m in earlier)
                {
                    q[i][j] += p[i, m] * q[m][j];
                }

                if (!earlier.Contains(j))
                {
                    q[i][j] += p[i, j];
                }
            }

            // (2.6).
            foreach (int m in earlier)
            {
                kHat[i] += p[i, m] * kHat[m];
            }

            kHat[i] += k[i];
            earlier.Add(i);
        }

        Q = q;
        Cost = kHat;
    }

    /// <summary>The rows of Q, the discount included.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Q { get; }

    /// <summary>K̂: the result of a sweep from C = 0.</summary>
    public IReadOnlyList<double> Cost { get; }

    /// <summary>P, the discount included. Without rewards, L(f, g) maps the j-th unit vector to column j.</summary>
    private static double[,] TransitionMatrix(MarkovGame game, Strategy f, Strategy g)
    {
        int n = game.StateCount;
        var unrewarded = new GameOperators(game.WithRewards(new double[game.Layout.Rewards.Length]));
        double[,] p = new double[n, n];
        for (int j = 0; j < n; j++)
        {
            double[] column = unrewarded.L(f, g, Vectors.Unit(n, j));
            for (int i = 0; i < n; i++)
            {
                p[i, j] = column[i];
            }
        }

        return p;
    }
}
