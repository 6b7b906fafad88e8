using System.Xml.Linq;
using StochasticGames.Benchmarks.Compare;
using StochasticGames.Properties.Laws;
using StochasticGames.Properties.Thresholds;
using StochasticGames.Tests;

namespace StochasticGames.Properties;

/// <summary>
/// FamilyGate.targets picks tests by their names, so a misnamed class would drop out of its gate unseen.
/// </summary>
public sealed class FamilyGateTests
{
    private static readonly XDocument Targets = XDocument.Load(
        Path.Combine(Repository.Root, "tests", "Properties", "FamilyGate.targets")
    );

    private static IEnumerable<string> Prefixes => CompareOptions.Families.Select(PrefixOf);

    [Theory]
    [InlineData(typeof(OptimizedLaws))]
    [InlineData(typeof(EffortTests))]
    [InlineData(typeof(FastPathTests))]
    [InlineData(typeof(ThresholdTests))]
    public void EveryClassOfAGroupIsInOneFamilysGate(Type group)
    {
        string filter = $"FullyQualifiedName~{group.Name}$(FamilyPrefix)";
        Assert.Contains(Targets.Descendants("FamilyFilter"), part =>
            part.Value.EndsWith(filter, StringComparison.Ordinal)
        );
        Assert.All(group.GetNestedTypes(), tests => Assert.Single(Prefixes, prefix => IsOfFamily(tests, prefix)));
    }

    [Theory]
    [InlineData(typeof(OptimizedLaws))]
    [InlineData(typeof(EffortTests))]
    [InlineData(typeof(ThresholdTests))]
    public void EveryFamilyHasTestsInTheGroup(Type group) =>
        Assert.All(Prefixes, prefix => Assert.Contains(group.GetNestedTypes(), tests => IsOfFamily(tests, prefix)));

    private static bool IsOfFamily(Type tests, string prefix) =>
        $"+{tests.Name}".StartsWith(prefix, StringComparison.Ordinal);

    private static string PrefixOf(string family) =>
        Targets
            .Descendants("FamilyPrefix")
            .Single(prefix => prefix.Attribute("Condition")?.Value == $"'$(Family)' == '{family}'")
            .Value;
}
