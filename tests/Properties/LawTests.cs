using System.Globalization;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties;

/// <summary>LAW_SEED and LAW_EFFORT, if set, replace the fixed seed and multiply the number of cases.</summary>
public abstract class LawTests
{
    private protected static TheoryData<string> Statements(IEnumerable<Law> laws) => [.. laws.Select(law => law.Statement)];

    private protected static void Check(IEnumerable<Law> laws, string statement) =>
        laws.Single(law => law.Statement == statement).Check((ulong)Setting("LAW_SEED"), Setting("LAW_EFFORT"));

    private static int Setting(string name) => int.Parse(Environment.GetEnvironmentVariable(name) ?? "1", CultureInfo.InvariantCulture);
}

public sealed class ReferenceLaws : LawTests
{
    public static TheoryData<string> Laws => Statements(All);

    private static IEnumerable<Law> All => LawBook.Theory(ReferenceEngine.Instance);

    [Theory]
    [MemberData(nameof(Laws))]
    public void Obeys(string law) => Check(All, law);
}

public sealed class OptimizedLaws : LawTests
{
    public static TheoryData<string> Laws => Statements(All);

    private static IEnumerable<Law> All => [.. LawBook.Theory(OptimizedEngine.Instance), .. LawBook.Equivalence(OptimizedEngine.Instance)];

    [Theory]
    [MemberData(nameof(Laws))]
    public void Obeys(string law) => Check(All, law);
}
