using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>Problems whose functions are arrays.</summary>
public abstract class ArrayProperties(Engine engine) : LawProperties
{
    private readonly ArrayLaws laws = new(engine.Control);

    /// <summary>Interpolation is exact for such a formula, whatever the shapes of the array and the grid.</summary>
    [Property(MaxTest = 12)]
    public Property AnArrayOfAMultilinearFormulaGivesThatFormulasSolution() => Holds(laws.SampledFormula);
}

public static partial class ReferenceLaws
{
    public sealed class ControlArrays() : ArrayProperties(ReferenceEngine.Instance);
}

public static partial class OptimizedLaws
{
    public sealed class ControlArrays() : ArrayProperties(OptimizedEngine.Instance);
}
