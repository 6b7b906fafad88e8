using StochasticGames.Optimized;

namespace StochasticGames.Properties.Thresholds;

/// <summary>
/// The kernels that all families use, on both sides of their thresholds. Every family's gate has these.
/// </summary>
public sealed class SharedKernelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void TheFirstFailingTaskIsReportedOnAnyThreads(int threads)
    {
        var workers = new Workers(threads);
        var error = Assert.Throws<InvalidOperationException>(() => workers.Each(tasks: 40, FailFromTask3));
        Assert.Equal("3", error.Message);

        static void FailFromTask3(int worker, int task)
        {
            if (task >= 3)
            {
                throw new InvalidOperationException($"{task}");
            }
        }
    }

    /// <summary>
    /// Small integers add up exactly in any order. The lengths cross both of the kernel's thresholds.
    /// </summary>
    [Fact]
    public void GatherEqualsThePlainSumAtEveryLength()
    {
        const int Longest = SharedThresholds.LongRow + (2 * SharedThresholds.GatherBlock);
        var random = new Random(1);
        double[] v = SmallIntegers(random, Longest);
        double[] weights = SmallIntegers(random, Longest);
        int[] indices = [.. Enumerable.Range(0, Longest)];
        random.Shuffle(indices);

        double sum = 0;
        for (int start = Longest - 1; start >= 0; start--)
        {
            sum += weights[start] * v[indices[start]];
            Assert.Equal(sum, Kernel.Gather(weights, indices, start, Longest, v));
        }
    }

    [Theory]
    [InlineData(1000, (SharedThresholds.LeastChunksToShare * SharedThresholds.ChunkWork) - 1, 1)]
    [InlineData(
        1000,
        SharedThresholds.LeastChunksToShare * SharedThresholds.ChunkWork,
        SharedThresholds.LeastChunksToShare
    )]
    [InlineData(1000, long.MaxValue, SharedThresholds.MostChunks)]
    [InlineData(7, long.MaxValue, 7)]
    [InlineData(int.MaxValue, long.MaxValue, SharedThresholds.MostChunks)]
    public void ChunksCoverTheRangeInOrder(int length, long work, int expectedChunks)
    {
        (int Start, int End)[] chunks = new Workers(threads: 3).Reduce<(int, int)[]>(
            length,
            work,
            (_, start, end) => [(start, end)],
            (left, right) => [.. left, .. right]
        );

        Assert.Equal(expectedChunks, chunks.Length);
        int covered = 0;
        foreach ((int start, int end) in chunks)
        {
            Assert.Equal(covered, start);
            Assert.True(end > start);
            covered = end;
        }

        Assert.Equal(length, covered);
    }

    [Fact]
    public void ThreadsAreCappedByTheCores() =>
        Assert.Equal(SharedThresholds.MostThreadsPerCore * Environment.ProcessorCount, new Workers(int.MaxValue).Count);

    [Fact]
    public async Task ALoweredThresholdHoldsForItsOwnWorkersAlone()
    {
        var threshold = new LowerableThreshold(100);
        var isLowered = new TaskCompletionSource();
        Task<long> seenBeside = isLowered.Task.ContinueWith(_ => threshold.Value, TaskScheduler.Default);
        using (threshold.LowerTo(5))
        {
            isLowered.SetResult();
            Assert.Equal(100, await seenBeside);
            new Workers(threads: 3).Each(tasks: 50, (_, _) => Assert.Equal(5, threshold.Value));
        }

        Assert.Equal(100, threshold.Value);
    }

    private static double[] SmallIntegers(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(1, 10))];
}
