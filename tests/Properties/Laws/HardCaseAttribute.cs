using FsCheck.Xunit;

namespace StochasticGames.Properties.Laws;

/// <summary>A property with one fixed input, of a kind that has broken other solvers.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class HardCaseAttribute : PropertyAttribute
{
    public HardCaseAttribute() => MaxTest = 1;
}
