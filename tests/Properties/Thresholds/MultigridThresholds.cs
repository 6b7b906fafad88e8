using StochasticGames.Benchmarks.Models;
using StochasticGames.Linear;
using StochasticGames.Optimized;
using StochasticGames.Optimized.Multigrid;
using StochasticGames.Verification.Laws;
using Limits = StochasticGames.Optimized.Multigrid.Thresholds;

namespace StochasticGames.Properties.Thresholds;

public static partial class ThresholdTests
{
    public sealed class Multigrid
    {
        private const double Tolerance = 1e-13;

        /// <summary>The tolerance times the condition numbers here, which are below 10⁴.</summary>
        private const double Error = 1e-9;

        /// <summary>After its first panel, a front of about 215 rows has enough work left to share.</summary>
        [Fact]
        public void SparseLuSharesALargeFrontAmongThreads()
        {
            const int Size = 301;
            SparseMatrix dense = Dominant(Size, (_, _) => true);
            Assert.Equal(
                SolvePlanted(dense, LinearMethod.SparseLu, threads: 1),
                SolvePlanted(dense, LinearMethod.SparseLu)
            );
        }

        /// <summary>The separators of a band are as wide as it is, so large fronts hand updates on.</summary>
        [Fact]
        public void SparseLuSharesTheFrontsOfAWideBand() =>
            SolvePlanted(Dominant(size: 900, (i, j) => Math.Abs(i - j) <= 150), LinearMethod.SparseLu);

        [Fact]
        public void ADeepDissectionEndsInDenseFronts()
        {
            using LowerableThreshold.Lowering depth = Limits.DeepestDissection.LowerTo(1);
            SolvePlanted(GridSystems.FivePoint(20, peclet: 1), LinearMethod.SparseLu);
            Assert.True(depth.WasExceeded);
        }

        [Fact]
        public void OnlyAFrontAboveTheLargestIsRefused()
        {
            const int Largest = 40;
            using LowerableThreshold.Lowering front = Limits.LargestFront.LowerTo(Largest);
            SolvePlanted(Dominant(Largest, (_, _) => true), LinearMethod.SparseLu);

            SparseMatrix tooLarge = Dominant(Largest + 1, (_, _) => true);
            var refusal = Assert.Throws<InvalidInputException>(() => SolvePlanted(tooLarge, LinearMethod.SparseLu));
            Assert.Contains($"a dense block of {Largest + 1} rows", refusal.Message, StringComparison.Ordinal);
        }

        [Fact]
        public void SmoothingInTheMostBlocksFindsAPlantedSolution()
        {
            int side = (int)Math.Sqrt(Limits.MostBlocks * Limits.LeastRowsOfBlock) + 1;
            SolvePlanted(GridSystems.FivePoint(side, peclet: 1), LinearMethod.Aggregation);
        }

        /// <summary>Each of the five entries of a row is several units of work.</summary>
        [Fact]
        public void LevelsAssembledInPartsGiveTheSameBits()
        {
            int side = (int)Math.Sqrt(Limits.LeastWorkToAssembleInParts / 8);
            SparseMatrix a = GridSystems.FivePoint(side, peclet: 1);
            Assert.Equal(SolvePlanted(a, LinearMethod.Classical, threads: 1), SolvePlanted(a, LinearMethod.Classical));
        }

        [Theory]
        [InlineData(LinearMethod.Classical)]
        [InlineData(LinearMethod.Aggregation)]
        public void LongRowsFindAPlantedSolution(LinearMethod method)
        {
            var random = new Random(1);
            const int Size = 600;
            const int MeanRow = 2 * Limits.LongestInsertionSort;
            SolvePlanted(Dominant(Size, (_, _) => random.Next(Size) < MeanRow), method);
        }

        [Theory]
        [InlineData(Limits.LongestInsertionSort)]
        [InlineData(Limits.LongestInsertionSort + 1)]
        public void ASortedRowKeepsItsValues(int length)
        {
            int[] sorted = [.. Enumerable.Range(0, length)];
            int[] columns = [.. sorted.Reverse()];
            int[] keys = [.. columns];
            var matrix = new CsrMatrix(1, [0, length], columns, Array.ConvertAll(columns, column => column / 2.0));

            matrix.SortRow(0);
            CsrMatrix.Sort(keys);

            Assert.Equal(sorted, keys);
            Assert.Equal(sorted, matrix.Columns);
            Assert.Equal(sorted.Select(column => column / 2.0), matrix.Values);
        }

        [Theory]
        [InlineData(Limits.LeastWorkToAssembleInParts - 1)]
        [InlineData(Limits.LeastWorkToAssembleInParts)]
        public void AMatrixOutgrowsTheRoomExpectedForIt(long work)
        {
            SparseMatrix a = GridSystems.FivePoint(9, peclet: 1);
            var copy = CsrMatrix.Assemble(a.Size, work, expectedEntries: 1, new Workers(threads: 3), CopyRows);

            Assert.Equal(a.Start, copy.Start);
            Assert.Equal(a.Columns, copy.Columns[..copy.EntryCount]);
            Assert.Equal(a.Values, copy.Values[..copy.EntryCount]);

            void CopyRows(int worker, int first, int end, RowBuffer rows)
            {
                for (int row = first; row < end; row++)
                {
                    Range entries = a.Start[row]..a.Start[row + 1];
                    a.Values.AsSpan(entries).CopyTo(rows.AddRow(a.Columns.AsSpan(entries)));
                }
            }
        }

        /// <summary>
        /// Row 0 is full, and every row has an entry in column 0. ILU(0) drops the fill, so LU has A's entries
        /// wherever A has one: the diagonal of U is aᵢᵢ − aᵢ₀a₀ᵢ/a₀₀.
        /// </summary>
        [Theory]
        [InlineData(Limits.LongPivotRow / 2)]
        [InlineData(Limits.LongPivotRow * 8)]
        public void IncompleteLuWalksOrSearchesAPivotRow(int size)
        {
            SparseMatrix a = Dominant(size, (i, j) => i == 0 || j == 0);
            var factors = new IncompleteLu(size);
            factors.Factor(new CsrMatrix(size, a.Start, a.Columns, a.Values));

            // L leaves a vector whose entry 0 is 0 as it is, so U alone divides the others by its diagonal.
            double[] ones = [0, .. Enumerable.Repeat(1.0, size - 1)];
            double[] solved = new double[size];
            factors.Apply(ones, solved);
            for (int i = 1; i < size; i++)
            {
                double pivot = a.Values[a.Start[i] + 1] - (a.Values[a.Start[i]] * a.Values[i] / a.Values[0]);
                Expect.Equal(1, pivot * solved[i], Expect.Rounding(1), $"the pivot of row {i} over the expected one");
            }
        }

        /// <summary>A diagonally dominant M-matrix with random entries in a pattern.</summary>
        private static SparseMatrix Dominant(int size, Func<int, int, bool> hasEntry)
        {
            var random = new Random(size);
            List<(int Row, int Column, double Value)> entries = [];
            for (int i = 0; i < size; i++)
            {
                double diagonal = 1;
                for (int j = 0; j < size; j++)
                {
                    if (j != i && hasEntry(i, j))
                    {
                        double weight = 1 - random.NextDouble();
                        entries.Add((i, j, -weight));
                        diagonal += weight;
                    }
                }

                entries.Add((i, i, diagonal));
            }

            return new SparseMatrix(size, entries);
        }

        private static double[] SolvePlanted(SparseMatrix a, LinearMethod method, int threads = 3)
        {
            var random = new Random(1);
            double[] x = [.. Enumerable.Range(0, a.Size).Select(_ => random.NextDouble())];
            var options = new LinearOptions
            {
                Method = method,
                Tolerance = Tolerance,
                Threads = threads,
            };
            LinearSolution solution = Tuned.LinearSystems.Solve(a, LinearLaws.Times(a, x), options).Converged(method);
            Expect.Equal(x, solution.Values, Error, "x");
            if (method == LinearMethod.SparseLu)
            {
                // Further iterations would repair slightly wrong factors.
                Assert.Equal(1, solution.Iterations);
            }

            return [.. solution.Values];
        }
    }
}
