using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.External;

/// <summary>
/// A running command that answers a line with a line. Disposing it ends the command and all that it has started.
/// </summary>
internal sealed class SolverProcess : IDisposable
{
    /// <summary>An answer may be this much longer than its question, which has more to say about each number.</summary>
    private const int LongestExcess = 1 << 20;

    private const int BufferLength = 1 << 14;
    private const int KillSignal = 9;

    // The exit statuses of a shell that could not start its command.
    private const int NotExecutable = 126;
    private const int NotFound = 127;
    private const int NotFoundOnWindows = 9009;

    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TimeToDie = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan TimeForLastErrors = TimeSpan.FromSeconds(0.5);

    private readonly Process process;
    private readonly bool hasOwnGroup;
    private readonly ErrorOutput errors;
    private readonly char[] buffer = new char[BufferLength];
    private bool hasAnswered;
    private bool disposed;

    public SolverProcess(string command)
    {
        // In a process group of its own, a child that outlives its parent can still be found.
        string? setsid = Array.Find(["/usr/bin/setsid", "/bin/setsid"], File.Exists);
        hasOwnGroup = setsid is not null;

        ProcessStartInfo start = InShell(command, setsid);
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        start.StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        process = Process.Start(start)!;
        errors = new ErrorOutput(process.StandardError);
    }

    /// <summary>Whether the shell could not find or run the command.</summary>
    public bool NeverStarted { get; private set; }

    /// <exception cref="Mismatch">It has crashed, hung or flooded its output.</exception>
    public string Ask(string line, Patience given)
    {
        Patience patience = hasAnswered ? given with { Startup = TimeSpan.Zero } : given;
        Task<string?> exchange = Task.Run(() =>
        {
            Write(line);
            return ReadAnswer(longest: line.Length + LongestExcess);
        });

        // Unlike Wait, WaitAny does not wrap the task's exception.
        bool timedOut = Task.WaitAny([exchange], patience.InAll) < 0;
        if (timedOut)
        {
            throw Hang(patience);
        }

        hasAnswered = true;
        return exchange.GetAwaiter().GetResult() ?? throw Crash();
    }

    /// <summary>Lets a solver that is in order see the end of its input and leave by itself.</summary>
    public void Finish()
    {
        process.StandardInput.BaseStream.Close();
        process.WaitForExit(TimeToLeave);
    }

    public void Dispose()
    {
        bool wasDisposed = Interlocked.Exchange(ref disposed, value: true);
        if (wasDisposed)
        {
            return;
        }

        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is AggregateException or Win32Exception)
        {
            // Part of the tree has just ended, or is not ours to end.
        }

        if (hasOwnGroup)
        {
            // To kill(2), a negative number names a process group.
            _ = Signal(-process.Id, KillSignal);
        }

        process.WaitForExit(TimeToDie);
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    private static ProcessStartInfo InShell(string command, string? setsid)
    {
        if (OperatingSystem.IsWindows())
        {
            return new ProcessStartInfo("cmd.exe", $"/s /c \"{command}\"");
        }

        if (setsid is null)
        {
            return new ProcessStartInfo("/bin/sh", ["-c", command]);
        }

        return new ProcessStartInfo(setsid, ["/bin/sh", "-c", command]);
    }

    private static Mismatch Flood() =>
        new("The solver floods its output: it wrote over a million characters for one answer.")
        {
            EndsShrinking = true,
            HasNoAnswer = true,
        };

    private void Write(string line)
    {
        try
        {
            process.StandardInput.Write(line + "\n");
        }
        catch (IOException)
        {
            // It has closed its input. What it wrote before may say why.
        }
    }

    /// <summary>Reads until a line that is not blank has ended, or the output has.</summary>
    /// <returns>Null if the output ends with nothing in it.</returns>
    private string? ReadAnswer(int longest)
    {
        var received = new StringBuilder();
        while (true)
        {
            int count = process.StandardOutput.Read(buffer);
            if (count == 0)
            {
                string rest = received.ToString().Trim();
                return rest.Length > 0 ? rest : null;
            }

            received.Append(buffer, 0, count);
            if (received.Length > longest)
            {
                throw Flood();
            }

            if (buffer.AsSpan(0, count).Contains('\n'))
            {
                string text = received.ToString().TrimStart();
                if (text.Contains('\n', StringComparison.Ordinal))
                {
                    return text.Trim();
                }
            }
        }
    }

    private Mismatch Hang(Patience patience)
    {
        string waited = $"{Wording.Number(patience.PerCase.TotalSeconds)} s";
        if (patience.Startup > TimeSpan.Zero)
        {
            waited += $", and {Wording.Number(patience.Startup.TotalSeconds)} s more for its start";
        }

        string message =
            $"The solver gave no answer within {waited}. "
            + "It must flush its output after each line; --timeout and --startup allow more.";
        return new Mismatch(message + errors.Quoted()) { EndsShrinking = true, HasNoAnswer = true };
    }

    private Mismatch Crash()
    {
        bool exited = process.WaitForExit(TimeToLeave);
        NeverStarted = exited && process.ExitCode is NotExecutable or NotFound or NotFoundOnWindows;
        errors.WaitForEnd(TimeForLastErrors);

        string message = exited
            ? $"The solver crashed or left, with exit status {process.ExitCode}, before it answered."
            : "The solver closed its output before it answered.";
        return new Mismatch(message + errors.Quoted()) { EndsShrinking = NeverStarted || !exited, HasNoAnswer = true };
    }
}
