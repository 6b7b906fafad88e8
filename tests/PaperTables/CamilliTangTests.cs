using StochasticGames.MeanField;
using StochasticGames.Papers.CamilliTang;
using StochasticGames.Tests;

namespace StochasticGames.PaperTables;

public sealed class CamilliTangTests
{
    /// <summary>Relative, for a number that is given to two digits.</summary>
    private const double TwoDigits = 0.03;

    /// <summary>What differences on hundreds of nodes lose against derivatives.</summary>
    private const double GridError = 1e-3;

    /// <summary>That of a sum of a thousand terms.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The rates of an independent implementation in SciPy, which gives two digits.</summary>
    [Theory]
    [InlineData(0.01, 0.0065)]
    [InlineData(0.1, 0.064)]
    [InlineData(0.3, 0.19)]
    [InlineData(1, 0.63)]
    public void TheErgodicRateIsLinear(double sigma, double rate)
    {
        foreach (Engine engine in Engines.Both)
        {
            var trace = new Trace(engine, Problems.Ergodic(nodes: 200, sigma));
            Assert.Equal(1, trace.Rate(trace.LastClearStep) / rate, TwoDigits);
        }
    }

    /// <summary>
    /// Corollary 4.5 cannot have its printed square. About the uniform equilibrium of F = σm², the mode sin 2πx of the
    /// policy comes back multiplied by −2σ/(2πε)², however small it is.
    /// </summary>
    [Fact]
    public void ASmallErrorIsOnlyMultipliedByAConstant()
    {
        const double Sigma = 0.5;
        const double Disturbance = 1e-4;
        MeanFieldProblem problem = Problems.Ergodic(nodes: 200, sigma: 0) with
        {
            Coupling = (x, m, _) => (Disturbance * double.SinPi(2 * x[0])) + (Sigma * m * m),
        };
        double factor = 2 * Sigma / Math.Pow(2 * Math.PI * problem.Viscosity, 2);
        foreach (Engine engine in Engines.Both)
        {
            var trace = new Trace(engine, problem, maxIterations: 4, tolerance: 0);
            Assert.Equal(factor, trace.Rate(2), GridError);
        }
    }

    /// <summary>Each derivative of sin kx has k times its norm. In L⁴ that is (3/8)^¼, and in L² it is √½.</summary>
    [Fact]
    public void TheNormsOfASineAreThoseOfCalculus()
    {
        const int Nodes = 1000;
        const int Steps = 200;
        const double K = 2 * Math.PI;
        double quartic = Math.Pow(3.0 / 8, 1.0 / 4);
        double[] sine = [.. Enumerable.Range(0, Nodes).Select(i => double.SinPi(2.0 * i / Nodes))];
        Assert.Equal(quartic * (1 + K + (K * K)), Norms.Value([sine]), GridError);
        Assert.Equal(quartic * (1 + K), Norms.Sobolev([sine]), GridError);

        // t · sin kx. Sums over the steps stand for the integrals in time, with an error of first order.
        const double TimeError = 3.0 / Steps;
        double[][] growing = [.. Enumerable.Range(1, Steps).Select(t => Array.ConvertAll(sine, y => y * t / Steps))];
        double inSpace = (1 + K) / Math.Sqrt(6);
        double ofTimeDerivative = Math.Sqrt(1 / (2 * (1 + (K * K))));
        Assert.Equal(quartic, Norms.Uniform(growing), Rounding);
        Assert.Equal(inSpace + ofTimeDerivative, Norms.Energy(growing), TimeError);
    }
}
