using StochasticGames.Isaacs;
using StochasticGames.Papers;
using StochasticGames.Papers.AkianDetournay;

namespace StochasticGames.PaperTables;

/// <summary>Akian and Detournay's Table 7 is one solve of half an hour. Its first three rows take seconds.</summary>
internal static class StartOfTable7
{
    private const int Nodes = 1025;
    private const int Steps = 3;

    /// <summary>The paper's ε.</summary>
    private const double Threshold = 1e-14;

    public static Experiment Experiment { get; } = new("7", "the first three steps", Run);

    private static IEnumerable<Finding> Run(Engine engine)
    {
        var options = new IsaacsOptions
        {
            Method = IsaacsMethod.AmgPi,
            Threshold = _ => Threshold,
            MaxIterations = Steps,
        };
        var trace = new Trace(engine, Problems.Stopping(Nodes), Problems.StoppingSolution, options);
        Assert.Equal(Steps, trace.Rows.Count);
        foreach (Trace.Row row in trace.Rows)
        {
            string name = $"n={row.Outer}";
            yield return new Measurement(name, "k", row.Cycles.Length, Quantity.Count);
            yield return new Measurement(name, "r∞", row.Residual.Maximum);
            yield return new Measurement(name, "r L2", row.Residual.L2);
            yield return new Measurement(name, "e∞", row.Error.Maximum);
            yield return new Measurement(name, "e L2", row.Error.L2);
        }
    }
}
