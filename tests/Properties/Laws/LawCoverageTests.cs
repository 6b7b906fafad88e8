using System.Reflection;
using FsCheck.Xunit;
using StochasticGames.Optimized;
using StochasticGames.Reference;
using StochasticGames.Verification;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Laws;

/// <summary>The named properties and the gate are the same laws, with the same cases.</summary>
public sealed class LawCoverageTests
{
    [Fact]
    public void EachLawOfReferenceIsANamedProperty() =>
        ExpectTheSameLaws(LawBook.Of(ReferenceEngine.Instance), typeof(ReferenceLaws));

    [Fact]
    public void EachLawOfOptimizedIsANamedProperty() =>
        ExpectTheSameLaws(LawBook.Of(OptimizedEngine.Instance), typeof(OptimizedLaws));

    [Fact]
    public void ThePropertiesHaveTheGatesSeed()
    {
        PropertiesAttribute? settings = typeof(LawProperties).Assembly.GetCustomAttribute<PropertiesAttribute>();
        Assert.Equal($"{new GateOptions().Seed},{Law.SeedIncrement}", settings?.Replay);
    }

    private static void ExpectTheSameLaws(IEnumerable<Law> gate, Type engineTests)
    {
        List<string> offered = [.. gate.Select(law => Describe(law, law.Cases))];
        List<string> named = NamedLaws(engineTests);

        Assert.Empty(named.Except(offered));
        Assert.Empty(offered.Except(named));
        Assert.Equal(offered.Count, named.Count);
    }

    /// <summary>A property is lazy, so making one runs no case.</summary>
    private static List<string> NamedLaws(Type engineTests)
    {
        List<string> named = [];
        foreach (Type family in engineTests.GetNestedTypes())
        {
            object tests = Activator.CreateInstance(family)!;
            if (tests is ReferenceLadders ladders)
            {
                named.AddRange(ladders.Laws.Select(law => Describe(law, law.Cases)));
                continue;
            }

            var properties = (LawProperties)tests;
            foreach (MethodInfo method in family.GetMethods())
            {
                if (method.GetCustomAttribute<PropertyAttribute>() is { } attribute)
                {
                    method.Invoke(properties, parameters: null);
                    named.Add(Describe(properties.LastLaw!, attribute.MaxTest));
                }
            }
        }

        return named;
    }

    private static string Describe(Law law, int cases) => $"{cases} × {law.Statement}";
}
