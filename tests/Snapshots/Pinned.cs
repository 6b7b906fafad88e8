using System.Runtime.CompilerServices;

namespace StochasticGames.Snapshots;

internal static class Pinned
{
    [ModuleInitializer]
    internal static void Initialize()
    {
        Verifier.UseProjectRelativeDirectory("Verified");
        DiffEngine.DiffRunner.Disabled = true;
    }
}
