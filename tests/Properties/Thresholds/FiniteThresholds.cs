using StochasticGames.Finite;
using StochasticGames.Optimized;
using StochasticGames.Verification.Laws;
using Limits = StochasticGames.Optimized.Finite.Thresholds;

namespace StochasticGames.Properties.Thresholds;

/// <summary>
/// Optimized takes other paths from certain sizes on. These tests cross each size, or lower it where that is too dear,
/// and hold the answer against a planted one or Reference's.
/// </summary>
public static partial class ThresholdTests
{
    private static Engine Tuned => OptimizedEngine.Instance;

    public sealed class Finite
    {
        private const int OnStack = Limits.MostActionsOnStack;

        /// <summary>A diagonal basis is well conditioned, and a few hundred pivots lose under four digits.</summary>
        private const double PivotRounding = 1e-12;

        /// <summary>
        /// The last k rows and columns are a diagonal game, in which each action's weight is the value over its payoff.
        /// Every earlier row pays less than those, and every earlier column more.
        /// </summary>
        [Theory]
        [InlineData(OnStack / 2, OnStack / 2, OnStack / 2)]
        [InlineData(OnStack / 2, (OnStack / 2) + 1, OnStack / 2)]
        [InlineData(3, OnStack + 3, 3)]
        [InlineData(OnStack + 3, 3, 3)]
        public void AMixedGameIsSolvedOnTheStackAndOnTheHeap(int rows, int columns, int k)
        {
            double[] diagonal = [.. Enumerable.Range(0, k).Select(i => 1 + ((double)i / k))];
            int firstRow = rows - k;
            int firstColumn = columns - k;
            double[,] payoff = new double[rows, columns];
            for (int i = 0; i < k; i++)
            {
                payoff[firstRow + i, firstColumn + i] = diagonal[i];
                for (int j = 0; j < firstColumn; j++)
                {
                    payoff[firstRow + i, j] = 1;
                }
            }

            MatrixGameSolution solution = Tuned.MatrixGames.Solve(payoff);

            double value = 1 / diagonal.Sum(entry => 1 / entry);
            double[] weights = Array.ConvertAll(diagonal, entry => value / entry);
            Expect.Equal(value, solution.Value, PivotRounding, "the value");
            Expect.Equal([.. new double[firstRow], .. weights], solution.Max, PivotRounding, "MAX's weight");
            Expect.Equal([.. new double[firstColumn], .. weights], solution.Min, PivotRounding, "MIN's weight");
        }
    }
}
