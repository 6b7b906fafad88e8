using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Text;

namespace StochasticGames.Cli.Reproduce;

/// <summary>One thing to know about a run, such as its date.</summary>
internal sealed record Fact(string Name, string Value);

/// <summary>What someone who cites a number needs in order to compute it again.</summary>
internal static class Provenance
{
    /// <summary>An x86 processor gives its name in three leaves of CPUID, from this one on.</summary>
    private const int FirstBrandLeaf = unchecked((int)0x80000002);

    private const int BrandLeaves = 3;

    public static Fact[] Of(Engine engine)
    {
        // The build appends "+" and the commit to the version, if it is made in a clone.
        Assembly tool = typeof(Provenance).Assembly;
        string[] version = tool.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+');
        return
        [
            new("Version", version[0]),
            new("Commit", version.ElementAtOrDefault(1) ?? "unknown"),
            new("Engine", engine.Name),
            new("Runtime", $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}"),
            new("Processor", $"{Processor()}, {Environment.ProcessorCount} threads, {Vectors()}"),
            new("Date", DateTime.UtcNow.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
        ];
    }

    private static string Vectors()
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return "512-bit vectors";
        }

        if (Vector256.IsHardwareAccelerated)
        {
            return "256-bit vectors";
        }

        return Vector128.IsHardwareAccelerated ? "128-bit vectors" : "no vectors";
    }

    private static string Processor()
    {
        if (!X86Base.IsSupported)
        {
            return RuntimeInformation.ProcessArchitecture.ToString();
        }

        List<int> registers = [];
        for (int leaf = 0; leaf < BrandLeaves; leaf++)
        {
            (int eax, int ebx, int ecx, int edx) = X86Base.CpuId(FirstBrandLeaf + leaf, 0);
            registers.AddRange(eax, ebx, ecx, edx);
        }

        byte[] name = [.. registers.SelectMany(BitConverter.GetBytes)];
        return Encoding.ASCII.GetString(name).Trim('\0', ' ');
    }
}
