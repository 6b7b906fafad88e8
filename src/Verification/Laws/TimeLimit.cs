using System.Diagnostics;
using System.Runtime;

namespace StochasticGames.Verification.Laws;

/// <summary>Runs one case on a thread of its own, so that a solver that hangs fails its law and no other.</summary>
internal static class TimeLimit
{
    /// <summary>As on a main thread, so that a solver may recurse as deeply as it does in its own program.</summary>
    private const int StackBytes = 8 << 20;

    /// <returns>What the case threw, or the mismatch of a hang; null if it ended well.</returns>
    public static Exception? Run(Action holds, TimeSpan limit)
    {
        Exception? outcome = null;
        var abort = new CancellationTokenSource();
        var worker = new Thread(() => outcome = Outcome(holds, abort.Token), StackBytes) { IsBackground = true };
        worker.Start();

        // Time at a breakpoint is no hang, and a wait is counted in milliseconds of 31 bits.
        bool isUnlimited = Debugger.IsAttached || limit < TimeSpan.Zero || limit.TotalMilliseconds > int.MaxValue;
        if (worker.Join(isUnlimited ? Timeout.InfiniteTimeSpan : limit))
        {
            abort.Dispose();
            return outcome;
        }

        // Nothing waits for the abort, since a thread in native code does not heed it.
        _ = abort.CancelAsync();
        string finding =
            $"The solver hangs: one case took over {Wording.Number(limit.TotalSeconds)} s. "
            + "GateOptions.CaseTimeout, or --timeout, allows more.";
        return new Mismatch(finding) { EndsShrinking = true, HasNoAnswer = true };
    }

    private static Exception? Outcome(Action holds, CancellationToken abort)
    {
        try
        {
            // An abort may leave the solver's state broken. But the gate has failed by then, and a loop that ran on
            // would take a core, and perhaps all memory, from the other laws.
#pragma warning disable SYSLIB0046
            ControlledExecution.Run(holds, abort);
#pragma warning restore SYSLIB0046
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }
}
