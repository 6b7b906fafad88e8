using StochasticGames.Optimized;
using StochasticGames.Reference;

namespace StochasticGames.Tests;

/// <summary>Engines by name, since a theory's data must be plain for each case to show as a test.</summary>
public static class Engines
{
    public static TheoryData<string> Names => ["reference", "optimized"];

    public static IEnumerable<Engine> Both => [ReferenceEngine.Instance, OptimizedEngine.Instance];

    public static Engine Named(string name) => Both.Single(engine => engine.Name == name);
}
