using StochasticGames.Finite;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.External;

/// <summary>
/// A solver in any language, behind <see cref="SolverProtocol"/>. Its process is started again only after it has broken
/// that protocol.
/// </summary>
/// <param name="command">A line for the shell.</param>
/// <param name="patience">How long to wait for one answer.</param>
internal sealed class ExternalSolver(string command, Patience patience) : IDisposable
{
    private readonly Lock starting = new();
    private SolverProcess? process;
    private bool abandoned;

    /// <summary>Whether the shell could not find or run the command.</summary>
    public bool NeverStarted { get; private set; }

    /// <exception cref="Mismatch">The solver has broken the protocol, or has been abandoned.</exception>
    /// <exception cref="NotSupportedException">It declines the case.</exception>
    public GameAnswer Solve(MarkovGame game, double tolerance)
    {
        SolverProcess running = RunningProcess();
        try
        {
            string line = running.Ask(SolverProtocol.Question(game, tolerance), patience.For(game));
            return SolverProtocol.ParseAnswer(line);
        }
        catch (Mismatch)
        {
            NeverStarted = running.NeverStarted;
            Dispose();
            throw;
        }
    }

    /// <summary>Lets the solver leave by itself.</summary>
    public void Finish() => process?.Finish();

    /// <summary>Ends the solver for good, from another thread.</summary>
    public void Abandon()
    {
        lock (starting)
        {
            abandoned = true;
            Dispose();
        }
    }

    public void Dispose() => Interlocked.Exchange(ref process, null)?.Dispose();

    private SolverProcess RunningProcess()
    {
        lock (starting)
        {
            if (abandoned)
            {
                throw new Mismatch("The run was interrupted.") { EndsShrinking = true, HasNoAnswer = true };
            }

            SolverProcess running = process ?? new SolverProcess(command);
            process = running;
            return running;
        }
    }
}
