using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification;

namespace StochasticGames.Properties;

public sealed class ReferenceLaws : EngineLaws<ReferenceLaws>, IEngineSource
{
    public static Engine Engine => ReferenceEngine.Instance;
}

public sealed class OptimizedLaws : EngineLaws<OptimizedLaws>, IEngineSource
{
    public static Engine Engine => OptimizedEngine.Instance;
}

public interface IEngineSource
{
    static abstract Engine Engine { get; }
}

/// <summary>Each of an engine's solvers is gated as a user's would be. A test's name has the family in it, for a filter to pick.</summary>
#pragma warning disable CA1000 // xUnit finds a theory's data only in a static member.
public abstract class EngineLaws<T>
    where T : IEngineSource
{
    private static readonly Dictionary<string, Gate> Gates = new()
    {
        [nameof(FiniteMatrices)] = Gate.For(T.Engine.MatrixGames),
        [nameof(FiniteOperators)] = Gate.ForOperators(T.Engine.Operators),
        [nameof(FiniteGames)] = Gate.For(T.Engine.Games),
        [nameof(Multigrid)] = Gate.For(T.Engine.LinearSystems),
        [nameof(Isaacs)] = Gate.For(T.Engine.Isaacs),
        [nameof(Control)] = Gate.For(T.Engine.Control),
        [nameof(MeanField)] = Gate.For(T.Engine.MeanField),
    };

    public static IEnumerable<object[]> Laws(string gate) => Gates[gate].Laws;

    [Theory, MemberData(nameof(Laws), nameof(FiniteMatrices))]
    public void FiniteMatrices(string law) => Gates[nameof(FiniteMatrices)].Check(law);

    [Theory, MemberData(nameof(Laws), nameof(FiniteOperators))]
    public void FiniteOperators(string law) => Gates[nameof(FiniteOperators)].Check(law);

    [Theory, MemberData(nameof(Laws), nameof(FiniteGames))]
    public void FiniteGames(string law) => Gates[nameof(FiniteGames)].Check(law);

    [Theory, MemberData(nameof(Laws), nameof(Multigrid))]
    public void Multigrid(string law) => Gates[nameof(Multigrid)].Check(law);

    [Theory, MemberData(nameof(Laws), nameof(Isaacs))]
    public void Isaacs(string law) => Gates[nameof(Isaacs)].Check(law);

    [Theory, MemberData(nameof(Laws), nameof(Control))]
    public void Control(string law) => Gates[nameof(Control)].Check(law);

    [Theory, MemberData(nameof(Laws), nameof(MeanField))]
    public void MeanField(string law) => Gates[nameof(MeanField)].Check(law);
}
