using System.Text;

namespace StochasticGames.Tests;

/// <summary>A directory that lasts for one test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("stochgames").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text, Encoding? encoding = null)
    {
        File.WriteAllText(this[name], text, encoding ?? new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
