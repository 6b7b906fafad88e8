using CSparse.Storage;
using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>Solves v = L(f, g)v, that is (I − βP)v = r, by sparse LU.</summary>
internal static class PolicyEvaluation
{
    public static double[] Solve(MarkovGame game, Strategy one, Strategy other)
    {
        (Strategy first, Strategy second) = one.Player == game.FirstPlayer ? (one, other) : (other, one);
        int n = game.StateCount;
        var matrix = new CoordinateStorage<double>(n, n, 2 * n);
        double[] r = new double[n];
        for (int state = 0; state < n; state++)
        {
            matrix.At(state, state, 1);
            for (int a = 0; a < game.FirstActionCount(state); a++)
            {
                for (int b = 0; b < game.SecondActionCount(state, a); b++)
                {
                    double weight = first.At(state)[a] * second.At(state, a)[b];
                    Outcome outcome = game.Outcome(state, a, b);
                    r[state] += weight * outcome.Reward;
                    for (int k = 0; weight > 0 && k < outcome.Successors.Length; k++)
                    {
                        matrix.At(state, outcome.Successors[k], -game.Discount * weight * outcome.Probabilities[k]);
                    }
                }
            }
        }

        return SparseLu.Solve(matrix, r);
    }
}
