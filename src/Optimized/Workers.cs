using System.Runtime.ExceptionServices;

namespace StochasticGames.Optimized;

/// <summary>
/// Shares a range of indices among threads. The chunks depend on the problem alone, and partial results are combined in
/// the chunks' order, so the thread count never changes a bit.
/// </summary>
/// <remarks>
/// Once the token is cancelled no further chunk begins, and the loop throws <see cref="OperationCanceledException"/>
/// with its output half written. So does all that is built on these workers: multigrid, orderings and factorizations.
/// The solver that gave the token catches it, and returns its last whole iterate.
/// </remarks>
internal sealed class Workers(int? threads, CancellationToken cancellation = default)
{
    /// <summary>
    /// The work on start ≤ i &lt; end. No two threads have the same worker number at once, so it can pick scratch
    /// space.
    /// </summary>
    public delegate void Body(int worker, int start, int end);

    /// <summary>The same, with a partial result.</summary>
    public delegate T Body<T>(int worker, int start, int end);

    /// <summary>The number of threads. Workers are numbered from 0.</summary>
    public int Count { get; } =
        Math.Min(
            threads ?? Environment.ProcessorCount,
            SharedThresholds.MostThreadsPerCore * Environment.ProcessorCount
        );

    /// <summary>The threads left for each of two tasks that run side by side.</summary>
    public Workers Half => new(Math.Max(1, Count / 2), cancellation);

    /// <summary>One thread, for a task that already runs beside others.</summary>
    public Workers Single => new(1, cancellation);

    /// <summary>The same threads without the token, for the short work of reporting a cancelled solve.</summary>
    public Workers Uncancellable => new(Count);

    /// <summary>For long loops that are not shared out.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>
    /// Calls the body on chunks that cover 0 ≤ i &lt; length; <paramref name="work"/> counts the whole range's
    /// operations.
    /// </summary>
    public void For(int length, long work, Body body)
    {
        int chunks = ChunkCount(length, work);
        Each(chunks, RunChunk);

        void RunChunk(int worker, int chunk) =>
            body(worker, ChunkStart(length, chunks, chunk), ChunkStart(length, chunks, chunk + 1));
    }

    /// <summary>As <see cref="For"/>, and combines the chunks' results from left to right.</summary>
    public T Reduce<T>(int length, long work, Body<T> body, Func<T, T, T> combine)
    {
        int chunks = ChunkCount(length, work);
        if (chunks == 1)
        {
            cancellation.ThrowIfCancellationRequested();
            return body(worker: 0, start: 0, end: length);
        }

        var parts = new T[chunks];
        Each(chunks, RunChunk);
        return parts.Aggregate(combine);

        void RunChunk(int worker, int chunk)
        {
            parts[chunk] = body(worker, ChunkStart(length, chunks, chunk), ChunkStart(length, chunks, chunk + 1));
        }
    }

    /// <summary>
    /// Calls <c>task(worker, index)</c> once for each index. If tasks throw, the exception of the first is rethrown.
    /// </summary>
    public void Each(int tasks, Action<int, int> task)
    {
        var queue = new TaskQueue(tasks, task, cancellation);
        int threadsToUse = Math.Min(Count, tasks);
        if (threadsToUse == 1)
        {
            queue.Work(worker: 0);
        }
        else
        {
            Parallel.For(0, threadsToUse, queue.Work);
        }

        queue.ThrowFirstFailure();
    }

    private static int ChunkCount(int length, long work)
    {
        long chunks = work / SharedThresholds.ChunkWork;
        if (chunks < SharedThresholds.LeastChunksToShare)
        {
            return 1;
        }

        int most = Math.Clamp(length, 1, SharedThresholds.MostChunks);
        return (int)Math.Min(chunks, most);
    }

    private static int ChunkStart(int length, int chunks, int chunk) => (int)((long)length * chunk / chunks);

    /// <summary>Hands tasks out in order, so the first that fails is the same for any thread count.</summary>
    private sealed class TaskQueue(int tasks, Action<int, int> task, CancellationToken cancellation)
    {
        private int taken;
        private Exception? failure;
        private int failedIndex = int.MaxValue;

        /// <summary>Runs tasks until none is left or one has failed.</summary>
        public void Work(int worker)
        {
            while (failure is null)
            {
                int index = Interlocked.Increment(ref taken) - 1;
                if (index >= tasks)
                {
                    return;
                }

                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    task(worker, index);
                }
                catch (Exception error)
                {
                    NoteFailure(index, error);
                }
            }
        }

        public void ThrowFirstFailure()
        {
            if (failure is not null)
            {
                ExceptionDispatchInfo.Throw(failure);
            }
        }

        private void NoteFailure(int index, Exception error)
        {
            lock (task)
            {
                if (index < failedIndex)
                {
                    failedIndex = index;
                    failure = error;
                }
            }
        }
    }
}
