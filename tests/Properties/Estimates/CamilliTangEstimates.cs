using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Tests;

namespace StochasticGames.Properties.Estimates;

/// <summary>
/// The a priori estimates of Camilli and Tang for their linear equations, which the first step of policy iteration
/// solves. The exponents r and s are 2, where energy estimates give constants that hold on every grid. The domain is
/// the unit circle, the viscosity is 1, and the drift jumps between 1 and −1.
/// </summary>
public sealed class CamilliTangEstimates
{
    private const double Length = 0.1;
    private const int Steps = 20;
    private const double Dt = Length / Steps;

    /// <summary>
    /// Bounds the drift's term by this share of the Laplacian's. Upwinding may use a difference twice, which gives √2,
    /// and Poincaré's inequality gives 1/6 from six nodes on.
    /// </summary>
    private static readonly double DriftShare = Math.Sqrt(2) / 6;

    public static TheoryData<string, int> Grids =>
        new()
        {
            { "reference", 16 },
            { "reference", 64 },
            { "reference", 256 },
            { "optimized", 16 },
            { "optimized", 64 },
            { "optimized", 256 },
        };

    /// <summary>
    /// Squaring the equation gives ‖∂ₜu‖² + ‖Δu‖² ≤ ‖f − b·Du‖² + ‖Du_T‖². The f is unbounded, and u_T has kinks.
    /// </summary>
    [Theory]
    [MemberData(nameof(Grids))]
    public void Lemma21BoundsTheValuesDerivativesByTheData(string engine, int nodes)
    {
        // The Lagrangian of H = |p|² at the speed 1 is part of f.
        const double Effort = 0.25;

        // Its mean is about 0. A constant would pass straight into ∂ₜu, and hide the Laplacian.
        Field source = x => 10 * (Math.Pow(Math.Abs(x[0] - (1.0 / 3)), -0.25) - 1.5);
        Field terminal = x => Math.Abs(x[0] - 0.5);
        MeanFieldProblem problem = Circle(nodes) with
        {
            Coupling = (x, _, _) => source(x) - Effort,
            Horizon = new Horizon(Length, Steps, InitialDensity: _ => 1) { TerminalCost = (x, _, _) => terminal(x) },
        };
        double[][] u = [.. FirstStep(engine, problem).Values.Chunk(nodes)];

        double derivatives = 0;
        for (int t = 0; t < Steps; t++)
        {
            double[] byTime = [.. u[t + 1].Zip(u[t], (later, now) => (later - now) / Dt)];
            derivatives += Dt * (SquaredNorm(byTime) + SquaredNorm(D(D(u[t]))));
        }

        Grid grid = problem.Grid;
        double data = (Length * SquaredNorm(grid.Tabulate(source))) + SquaredNorm(D(grid.Tabulate(terminal)));
        Assert.InRange(Math.Sqrt(derivatives / data), double.Epsilon, 1 / (1 - DriftShare));
    }

    /// <summary>
    /// Multiplying by m gives ‖mₙ₊₁‖² + Δt‖Dmₙ₊₁‖² ≤ ‖mₙ‖² + 2Δt‖mₙ₊₁‖², and Gronwall's lemma the rest. The m₀ jumps.
    /// </summary>
    [Theory]
    [MemberData(nameof(Grids))]
    public void Lemma22BoundsTheDensitysEnergyByItsStart(string engine, int nodes)
    {
        var horizon = new Horizon(Length, Steps, InitialDensity: x => x[0] < 0.25 ? 4 : 0);
        double[][] m = [.. FirstStep(engine, Circle(nodes) with { Horizon = horizon }).Density.Chunk(nodes)];

        double dissipated = 0;
        for (int n = 1; n <= Steps; n++)
        {
            dissipated += Dt * SquaredNorm(D(m[n]));
            double growth = Math.Pow(1 - (2 * Dt), -n);
            Assert.InRange(SquaredNorm(m[n]) + dissipated, 0, growth * SquaredNorm(m[0]));
        }
    }

    /// <summary>
    /// M = m − 1 solves (4.2) with f = div g. The norm of f in W⁻¹ is that of g on the edges between the nodes, which
    /// is 1 but for the two edges at which it jumps. The estimate also holds in reverse.
    /// </summary>
    [Theory]
    [MemberData(nameof(Grids))]
    public void Lemma42BoundsTheStationaryDensityByItsSource(string engine, int nodes)
    {
        double[] m = [.. FirstStep(engine, Circle(nodes)).Density];
        double source = Math.Sqrt(1 - (2.0 / nodes));
        double ratio = Math.Sqrt(SquaredNorm(D(m))) / source;
        Assert.InRange(ratio, 1 / (1 + DriftShare), 1 / (1 - DriftShare));
    }

    private static MeanFieldProblem Circle(int nodes) =>
        new() { Grid = new Grid(new Axis("x", 0, 1, nodes, Periodic: true)), Viscosity = 1 };

    private static MeanFieldSolution FirstStep(string engine, MeanFieldProblem problem)
    {
        var options = new MeanFieldOptions
        {
            Method = MeanFieldMethod.PolicyIteration,
            FirstPolicy = [x => x[0] < 0.5 ? 1 : -1],
            MaxIterations = 1,
        };
        return Engines.Named(engine).MeanField.Solve(problem, options);
    }

    /// <summary>The forward difference.</summary>
    private static double[] D(double[] f) => [.. f.Select((here, i) => (f[(i + 1) % f.Length] - here) * f.Length)];

    /// <summary>‖f‖² in L².</summary>
    private static double SquaredNorm(double[] f) => f.Average(value => value * value);
}
