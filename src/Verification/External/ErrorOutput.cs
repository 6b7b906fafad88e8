using System.Text;

namespace StochasticGames.Verification.External;

/// <summary>Reads a process's standard error, so that a full pipe never blocks it, and keeps the end.</summary>
internal sealed class ErrorOutput
{
    private const int KeptCharacters = 1000;
    private const int BufferLength = 1 << 14;

    private readonly StringBuilder kept = new();
    private readonly Task reading;

    public ErrorOutput(StreamReader stream) => reading = Task.Run(() => ReadAll(stream));

    public void WaitForEnd(TimeSpan patience) => reading.Wait(patience);

    /// <summary>The last lines, to be put after a sentence; nothing if there are none.</summary>
    public string Quoted()
    {
        lock (kept)
        {
            if (kept.Length == 0)
            {
                return "";
            }

            string[] lines = kept.ToString().TrimEnd().Split('\n');
            IEnumerable<string> indented = lines.Select(line => "\n  " + Wording.Printable(line.TrimEnd()));
            return " Its last error output:" + string.Concat(indented);
        }
    }

    private async Task ReadAll(StreamReader stream)
    {
        char[] buffer = new char[BufferLength];
        while (true)
        {
            int count = await stream.ReadAsync(buffer).ConfigureAwait(false);
            if (count == 0)
            {
                return;
            }

            lock (kept)
            {
                kept.Append(buffer, 0, count);
                kept.Remove(0, Math.Max(0, kept.Length - KeptCharacters));
            }
        }
    }
}
