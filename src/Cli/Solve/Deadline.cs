namespace StochasticGames.Cli.Solve;

/// <summary>
/// Cancels after a time. It waits on a thread of its own, since a timer would queue behind the solver's threads.
/// </summary>
internal sealed class Deadline : IDisposable
{
    /// <summary>In seconds, about 23 days: a thread can wait no longer.</summary>
    private const double Longest = 2e6;

    private readonly ManualResetEventSlim finished = new();
    private readonly Thread? waiting;

    public Deadline(double? seconds, CancellationTokenSource stop)
    {
        if (seconds <= 0)
        {
            stop.Cancel();
        }
        else if (seconds < Longest)
        {
            waiting = new Thread(() => Wait(TimeSpan.FromSeconds(seconds.Value), stop)) { IsBackground = true };
            waiting.Start();
        }
    }

    public void Dispose()
    {
        finished.Set();
        waiting?.Join();
        finished.Dispose();
    }

    private void Wait(TimeSpan time, CancellationTokenSource stop)
    {
        if (!finished.Wait(time))
        {
            stop.Cancel();
        }
    }
}
