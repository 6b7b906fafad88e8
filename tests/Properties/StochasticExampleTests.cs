using StochasticGames.Formats;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Optimized;
using StochasticGames.Tests;

namespace StochasticGames.Properties;

/// <summary>
/// Each textbook example against a closed form, or a computation that shares nothing with the engines. The value must
/// lie within the grid's estimated error, and that estimate must be small.
/// </summary>
public sealed class StochasticExampleTests
{
    [Fact]
    public void TheReflectedWave() =>
        ExpectValue("reflected.toml", [0], 1 / (1 + (Math.PI * Math.PI / 2)), largestError: 1e-4);

    [Fact]
    public void TheCorrelatedWave() => ExpectValue("correlated.toml", [0.5, 0.25], Math.Sin(0.75), largestError: 1e-4);

    [Fact]
    public void TheDatedPut() => ExpectValue("dated-put.toml", [36], BinomialPut(), largestError: 0.05);

    [Fact]
    public void MertonsPortfolio()
    {
        IsaacsSolution solution = ExpectValue("merton.toml", [0], 2 / Math.Sqrt(0.14), largestError: 1e-4);
        int middle = solution.Values.Length / 2;
        Assert.Equal(1, solution.Controls[0].Values[middle], precision: 9);
        Assert.Equal(0.14, solution.Controls[1].Values[middle], precision: 9);
    }

    [Fact]
    public void UncertainVolatility() =>
        ExpectValue("uncertain-volatility.toml", [100], ExplicitButterfly(), largestError: 0.02);

    /// <summary>Margrabe's formula, which at equal prices is erf(σ/√8).</summary>
    [Fact]
    public void TheExchangeOption()
    {
        double volatility = Math.Sqrt((0.3 * 0.3) + (0.2 * 0.2) - (2 * 0.4 * 0.3 * 0.2));
        double z = volatility / Math.Sqrt(8);
        double erf = 2 / Math.Sqrt(Math.PI) * (z - (Math.Pow(z, 3) / 3) + (Math.Pow(z, 5) / 10));
        ExpectValue("exchange-option.toml", [0, 0], erf, largestError: 2e-3);
    }

    [Fact]
    public void TheQueue()
    {
        double p = 1 + Math.Sqrt(3);
        double q = 1 - Math.Sqrt(3);
        double slopeOfRising = (Math.Exp(4 * q) - 1) / (Math.Exp(4 * p) - Math.Exp(4 * q));
        double slopeOfFalling = -1 - slopeOfRising;
        ExpectValue("queue.toml", [0], (slopeOfRising / p) + (slopeOfFalling / q) - 1, largestError: 1e-4);
    }

    /// <summary>The file's figures take consumption in closed form, on a grid that is a hundred times finer.</summary>
    [Theory]
    [InlineData(0.5, 0.1, -149.753)]
    [InlineData(-0.02, 0.2, -128.718)]
    public void HuggettsSaver(double wealth, double income, double value) =>
        ExpectValue("saver.toml", [wealth, income], value, largestError: 0.3);

    private static IsaacsSolution ExpectValue(string example, double[] point, double expected, double largestError)
    {
        var problem = (IsaacsProblem)ProblemFile.Read(Repository.Example(example));
        IsaacsSolution solution = OptimizedEngine.Instance.Isaacs.Solve(problem);
        Assert.True(solution.Converged, solution.Reason);

        double error = GridStudy.Of(OptimizedEngine.Instance, problem, solution).ValueAt(point).Estimate!.Value;
        Assert.InRange(error, 0, largestError);
        Assert.Equal(expected, problem.Grid.Interpolate(solution.Values.AsSpan(), point), error);
        return solution;
    }

    /// <summary>Cox, Ross and Rubinstein's tree.</summary>
    private static double BinomialPut()
    {
        const int Steps = 1000;
        double up = Math.Exp(0.2 / Math.Sqrt(Steps));
        double growth = Math.Exp(0.06 / Steps);
        double chance = (growth - (1 / up)) / (up - (1 / up));
        double[] values = new double[Steps + 2];
        for (int step = Steps; step >= 0; step--)
        {
            for (int rises = 0; rises <= step; rises++)
            {
                double held = ((chance * values[rises + 1]) + ((1 - chance) * values[rises])) / growth;
                values[rises] = Math.Max(held, 40 - (36 * Math.Pow(up, (2 * rises) - step)));
            }
        }

        return values[0];
    }

    /// <summary>Explicit steps on whole and half prices up to 200, short enough to be stable.</summary>
    private static double ExplicitButterfly()
    {
        const int Cells = 400;
        const int Steps = 3000;
        double[] v = [.. Enumerable.Range(0, Cells + 1).Select(i => Math.Max(0, 10 - Math.Abs((i / 2.0) - 100)))];
        for (int step = 0; step < Steps; step++)
        {
            double[] later = [.. v];
            for (int i = 1; i < Cells; i++)
            {
                double gamma = (double)i * i * (later[i + 1] - (2 * later[i]) + later[i - 1]);
                double delta = i * (later[i + 1] - later[i - 1]) / 2;
                double volatility = gamma > 0 ? 0.25 : 0.15;
                v[i] += 0.25 / Steps * ((volatility * volatility * gamma / 2) + (0.1 * (delta - later[i])));
            }
        }

        return v[Cells / 2];
    }
}
