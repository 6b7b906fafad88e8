using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification;

namespace StochasticGames.Properties;

public sealed class ReferenceLaws
{
    private static readonly Gate Gate = Gate.For(ReferenceEngine.Instance);

    public static IEnumerable<object[]> Laws => Gate.Laws;

    [Theory, MemberData(nameof(Laws))]
    public void Obeys(string law) => Gate.Check(law);
}

public sealed class OptimizedLaws
{
    private static readonly Gate Gate = Gate.For(OptimizedEngine.Instance);

    public static IEnumerable<object[]> Laws => Gate.Laws;

    [Theory, MemberData(nameof(Laws))]
    public void Obeys(string law) => Gate.Check(law);
}
