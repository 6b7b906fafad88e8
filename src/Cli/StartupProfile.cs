using System.Runtime;

namespace StochasticGames.Cli;

/// <summary>
/// A small solve is mostly compilation. The runtime notes which methods a run needed, and next time compiles them ahead
/// on a second core.
/// </summary>
internal static class StartupProfile
{
    public static void Start(string[] arguments)
    {
        string home = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        if (arguments is not ["solve", ..] || !Path.IsPathRooted(home))
        {
            return;
        }

        bool isContinuous = Array.Exists(arguments, word => word.EndsWith(".toml", StringComparison.OrdinalIgnoreCase));
        try
        {
            DirectoryInfo folder = Directory.CreateDirectory(Path.Combine(home, "stochgames"));
            ProfileOptimization.SetProfileRoot(folder.FullName);
            ProfileOptimization.StartProfile(isContinuous ? "continuous.profile" : "finite.profile");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without a place for the profile, the start is only slower.
        }
    }
}
