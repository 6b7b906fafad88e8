using StochasticGames.Finite;
using StochasticGames.Reference;

namespace StochasticGames.Examples;

/// <summary>An optimization: rows that another row dominates are dropped before the matrix game is solved.</summary>
/// <param name="mended">The first attempt lets two equal rows dominate each other, and so drops both.</param>
public sealed class DominanceSolver(bool mended = true) : IMatrixGameSolver
{
    public MatrixGameSolution Solve(double[,] payoff)
    {
        double[][] rows = [.. payoff.Cast<double>().Chunk(payoff.GetLength(1))];
        List<int> kept = UndominatedRows(rows);

        double[,] smaller = new double[kept.Count, payoff.GetLength(1)];
        for (int place = 0; place < kept.Count; place++)
        {
            for (int j = 0; j < payoff.GetLength(1); j++)
            {
                smaller[place, j] = payoff[kept[place], j];
            }
        }

        MatrixGameSolution solution = ReferenceEngine.Instance.MatrixGames.Solve(smaller);
        double[] strategy = new double[rows.Length];
        for (int place = 0; place < kept.Count; place++)
        {
            strategy[kept[place]] = solution.Max[place];
        }

        return solution with
        {
            Max = [.. strategy],
        };
    }

    private List<int> UndominatedRows(double[][] rows)
    {
        List<int> kept = [];
        for (int i = 0; i < rows.Length; i++)
        {
            if (!Enumerable.Range(0, rows.Length).Any(k => Dominates(rows, k, i)))
            {
                kept.Add(i);
            }
        }

        // The first attempt may drop every row.
        return kept.Count > 0 ? kept : [0];
    }

    private bool Dominates(double[][] rows, int k, int i)
    {
        if (mended && rows[k].SequenceEqual(rows[i]))
        {
            return k < i;
        }

        return k != i && rows[k].Zip(rows[i]).All(pair => pair.First >= pair.Second);
    }
}
