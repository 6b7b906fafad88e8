using System.IO.Compression;

namespace StochasticGames.Benchmarks.Compare;

/// <summary>Reads a repository, and changes neither its index nor its files.</summary>
internal sealed class Git(string root, CancellationToken cancellation)
{
    /// <summary>The abbreviated hash of the commit that a ref names.</summary>
    public string Commit(string name)
    {
        ChildProcess git = Run("rev-parse", "--verify", "--quiet", "--short", $"{name}^{{commit}}");
        if (!git.Succeeded)
        {
            throw new CompareException($"'{name}' names no commit of {root}\n{git.Errors}".Trim());
        }

        return git.Output;
    }

    /// <summary>Writes a commit's files into a new folder.</summary>
    public void Export(string commit, string folder)
    {
        string archive = folder + ".zip";
        ChildProcess git = Run("archive", "--output", archive, commit);
        if (!git.Succeeded)
        {
            throw new CompareException($"cannot export {commit}\n{git.Errors}");
        }

        ZipFile.ExtractToDirectory(archive, folder);
    }

    private ChildProcess Run(params string[] arguments) => ChildProcess.Run(root, "git", arguments, cancellation);
}
