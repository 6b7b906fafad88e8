using StochasticGames.MeanField;

namespace StochasticGames.Papers.CamilliTang;

/// <summary>
/// The iterates (u⁽ⁿ⁾, m⁽ⁿ⁾, λ⁽ⁿ⁾) of a method, from n = 0, on a game on the unit circle with H = w|p|².
/// </summary>
internal sealed class Trace
{
    /// <summary>A second difference of a smaller step would show rounding in its second digit.</summary>
    private const double LeastStep = 3e-9;

    /// <summary>Tight enough for the iteration to go on until its steps are below <see cref="LeastStep"/>.</summary>
    private const double TightTolerance = 1e-12;

    private const int MostIterations = 100;

    private readonly MeanFieldProblem problem;
    private readonly List<State> iterates = [];

    public Trace(
        Engine engine,
        MeanFieldProblem problem,
        MeanFieldMethod method = MeanFieldMethod.PolicyIteration,
        int maxIterations = MostIterations,
        double tolerance = TightTolerance
    )
    {
        this.problem = problem;
        var options = new MeanFieldOptions
        {
            Method = method,
            MaxIterations = maxIterations,
            Tolerance = tolerance,
            Observer = Keep,
        };
        Solution = engine.MeanField.Solve(problem, options);
    }

    public MeanFieldSolution Solution { get; }

    /// <summary>The n of the last iterate.</summary>
    public int Last => iterates.Count - 1;

    /// <summary>Each n from 1 on, as long as the step to n + 1 is well above rounding.</summary>
    public int[] ClearSteps => [.. Enumerable.Range(1, Math.Max(0, Last - 1)).TakeWhile(n => ValueStep(n) > LeastStep)];

    public int LastClearStep => ClearSteps[^1];

    /// <summary>‖u⁽ⁿ⁺¹⁾ − u⁽ⁿ⁾‖, in the norm of (3.3) or (4.6).</summary>
    public double ValueStep(int n) => Norms.Value(Minus(iterates[n + 1].U, iterates[n].U));

    /// <summary>The factor by which the step in u from n is shorter than the one before.</summary>
    public double Rate(int n) => ValueStep(n) / ValueStep(n - 1);

    /// <summary>|λ⁽ⁿ⁺¹⁾ − λ⁽ⁿ⁾|.</summary>
    public double ConstantStep(int n) => Math.Abs(iterates[n + 1].Lambda - iterates[n].Lambda);

    /// <summary>m⁽ⁿ⁺¹⁾ − m⁽ⁿ⁾.</summary>
    public double[][] DensityChange(int n) => Minus(iterates[n + 1].M, iterates[n].M);

    /// <summary>‖m⁽ⁿ⁺¹⁾ − m⁽ⁿ⁾‖, in the norm of (3.3) or (4.6).</summary>
    public double DensityStep(int n) =>
        problem.Horizon is null ? Norms.Sobolev(DensityChange(n)) : Norms.Uniform(DensityChange(n));

    /// <summary>‖q⁽ⁿ⁺¹⁾ − q⁽ⁿ⁾‖∞.</summary>
    public double PolicyStep(int n) => PolicyDistance(n + 1, n);

    /// <summary>‖q⁽ⁿ⁾ − q⁽ᵏ⁾‖∞.</summary>
    public double PolicyDistance(int n, int k) => Norms.Greatest(Minus(Policy(n), Policy(k)));

    private static double[][] Minus(double[][] f, double[][] g) => [.. f.Zip(g, Minus)];

    private static double[] Minus(double[] f, double[] g) => [.. f.Zip(g, (left, right) => left - right)];

    /// <summary>The solver's start is no iterate of the paper, whose n = 0 is the solver's number 1.</summary>
    private void Keep(Iterate iterate)
    {
        if (iterate.Number == 0)
        {
            return;
        }

        int nodes = problem.Grid.Count;
        int entries = problem.Slices * nodes;
        double[][] u = [.. iterate.Values[..entries].ToArray().Chunk(nodes)];
        double[][] m = [.. iterate.Values.Slice(entries, entries).ToArray().Chunk(nodes)];
        iterates.Add(new State(u, m, Lambda: iterate.Values[^1]));
    }

    /// <summary>
    /// q⁽⁰⁾ = 0 and q⁽ⁿ⁾ = Hₚ(Du⁽ⁿ⁻¹⁾). For each time, it lists the speeds to the left and to the right.
    /// </summary>
    private double[][] Policy(int n)
    {
        double[][] q = new double[problem.Slices][];
        for (int t = 0; t < q.Length; t++)
        {
            q[t] = n == 0 ? new double[2 * problem.Grid.Count] : BestSpeeds(iterates[n - 1].U[t], iterates[n - 1].M[t]);
        }

        return q;
    }

    /// <summary>Hₚ = 2wp, where p is the descent towards each neighbour.</summary>
    private double[] BestSpeeds(double[] u, double[] m)
    {
        int nodes = u.Length;
        List<double> speeds = [];
        for (int i = 0; i < nodes; i++)
        {
            double w = problem.Weight([problem.Grid.Axes[0][i]], m[i]);
            double left = u[(i + nodes - 1) % nodes];
            double right = u[(i + 1) % nodes];
            speeds.Add(2 * w * Math.Max(0, u[i] - left) * nodes);
            speeds.Add(2 * w * Math.Max(0, u[i] - right) * nodes);
        }

        return [.. speeds];
    }

    private sealed record State(double[][] U, double[][] M, double Lambda);
}
