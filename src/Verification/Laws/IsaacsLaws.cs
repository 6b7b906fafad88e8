using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Reference;
using StochasticGames.Verification.Oracles;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for the solutions of any solver of Isaacs equations.</summary>
internal sealed class IsaacsLaws(IIsaacsSolver solver)
{
    /// <summary>
    /// Two solves to the default tolerance, of values below 10, and room for the error being an estimate.
    /// </summary>
    public const double Solved = 1e-6;

    /// <summary>On an axis with no more nodes, sweeps and brute force are quick.</summary>
    public const int FewNodes = 6;

    /// <summary>Far below the default tolerance, so that Reference's answer can stand for the truth.</summary>
    private const double TrueTolerance = 1e-12;

    /// <summary>The terms of a sample's residual add up to less than 20.</summary>
    public static readonly double ResidualRounding = Expect.Rounding(20);

    /// <summary><c>auto</c> has the most paths, so it is drawn most often.</summary>
    private static readonly IsaacsMethod[] Methods =
    [
        .. Enumerable.Repeat(IsaacsMethod.Auto, 3),
        .. Enum.GetValues<IsaacsMethod>(),
    ];

    public IEnumerable<Law> All => [Solves, Comparison, FiniteGame, RiseAndFall, OwnResponse];

    public Law Solves =>
        Law.ForAll(
            "every method solves the discrete equation, with complementarity (12)",
            cases: 40,
            IsaacsSample.Any,
            Inputs.OneOf(Methods),
            (sample, method) => CheckSolves(sample with { Nodes = Math.Min(sample.Nodes, FewNodes) }, method)
        );

    public Law Comparison =>
        Of("comparison: more reward and higher boundary values give a higher solution", cases: 25, CheckComparison);

    public Law FiniteGame => Of("a discretized problem has the value of its finite game", cases: 30, CheckFiniteGame);

    public Law RiseAndFall =>
        Of("nested policy iteration's outer values rise, and its inner values fall", cases: 30, CheckRiseAndFall);

    public Law OwnResponse =>
        Of("a user's own best response gives the closed form's solution", cases: 10, CheckOwnResponse);

    public static Law Of(string statement, int cases, Action<IsaacsSample> holds) =>
        Law.ForAll(statement, cases, IsaacsSample.Any, holds);

    public static IEnumerable<int> InnerNodes(Grid grid) =>
        Enumerable.Range(0, grid.Count).Where(node => !grid.IsBoundary(node));

    /// <summary>
    /// (12): the equation holds where v lies between the payments, and v is the payment where a player stops.
    /// </summary>
    private static void ExpectComplementarity(IsaacsProblem problem, IsaacsSolution solution, IsaacsOptions options)
    {
        IsaacsProblem withoutStopping = problem with { MaxStop = null, MinStop = null };
        double[] equation = ReferenceEngine.Instance.Isaacs.Residuals(withoutStopping, solution.Values.AsSpan());
        double allowed = options.Tolerance * solution.Values.Norm();
        foreach (int node in InnerNodes(problem.Grid))
        {
            double[] x = problem.Grid.Point(node);
            double v = solution.Values[node];
            double ifMaxStops = problem.MaxStop?.Invoke(x) ?? double.NegativeInfinity;
            double ifMinStops = problem.MinStop?.Invoke(x) ?? double.PositiveInfinity;
            double residual = Math.Clamp(equation[node], ifMaxStops - v, ifMinStops - v);
            Expect.Equal(0, residual, allowed, $"{options.Method}'s F(v) − v at {node}");
            if (solution.Stops[node] != NodeChoice.PlayGoesOn)
            {
                double payment = solution.Stops[node] == NodeChoice.MaxStops ? ifMaxStops : ifMinStops;
                Expect.Equal(payment, v, Solved, $"the value where a player stops, at {node}");
            }
        }
    }

    /// <summary>The b that minimizes b·v′ + b²/2, where v′ is the difference on the side of b.</summary>
    private static void BestDrift(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Differences v, Span<double> b)
    {
        double upwards = Math.Max(-v.Forward[0], 0);
        double downwards = Math.Min(-v.Backward[0], 0);
        b[0] = -v.Forward[0] > v.Backward[0] ? upwards : downwards;
    }

    private IsaacsSolution Converge(IsaacsProblem problem, IsaacsOptions? options = null) =>
        solver.Solve(problem, options).Converged(options?.Method ?? default);

    private void CheckSolves(IsaacsSample sample, IsaacsMethod method)
    {
        IsaacsProblem problem = sample.Problem();
        var options = new IsaacsOptions { Method = method };
        IsaacsSolution solution = Converge(problem, options);
        ExpectComplementarity(problem, solution, options);
        IsaacsSolution truth = ReferenceEngine.Instance.Isaacs.Solve(problem, new() { Tolerance = TrueTolerance });
        Expect.Equal(truth.Values, solution.Values, Solved, $"{method}'s value");
    }

    private void CheckComparison(IsaacsSample sample)
    {
        IsaacsProblem problem = sample.Problem();
        int lastAxis = sample.Dimension - 1;
        IsaacsProblem richer = problem with
        {
            Boundary = x => problem.Boundary(x) + Math.Max(0, x[0] - 0.5),
            Dynamics = (x, a, b, c) =>
            {
                problem.Dynamics(x, a, b, c);
                c.Reward += Math.Max(0, Math.Sin(9 * x[lastAxis]));
            },
        };
        Expect.AtMost(
            Converge(problem).Values,
            Converge(richer).Values,
            Solved,
            "the poorer problem's value to be lower"
        );
    }

    private void CheckFiniteGame(IsaacsSample sample)
    {
        IsaacsProblem problem = sample.WithoutDrifts().Problem();
        IReadOnlyList<double> expected = ReferenceEngine.Instance.Games.Converge(IsaacsChain.Game(problem)).Values;
        Expect.Equal(expected, Converge(problem).Values, Solved, "the value");
    }

    private void CheckRiseAndFall(IsaacsSample sample)
    {
        List<PolicyStep> steps = [];
        var options = new IsaacsOptions
        {
            Method = IsaacsMethod.PolicyIteration,
            StepObserver = step => steps.Add(step with { Values = [.. step.Values] }),
        };
        Converge(sample.Problem(), options);
        foreach ((PolicyStep before, PolicyStep after) in steps.Zip(steps.Skip(1)))
        {
            if (before.Outer == after.Outer)
            {
                Expect.AtMost(after.Values, before.Values, Solved, $"inner values to fall in step {after.Outer}");
            }
        }

        List<PolicyStep> ends = steps.FindAll(step => step.Residuals is not null);
        foreach ((PolicyStep before, PolicyStep after) in ends.Zip(ends.Skip(1)))
        {
            Expect.AtMost(before.Values, after.Values, Solved, $"outer values to rise in step {after.Outer}");
        }

        Inapplicable.If(steps.Count < 2, "the step observer saw fewer than two steps");
    }

    private void CheckOwnResponse(IsaacsSample given)
    {
        IsaacsSample sample = given.WithoutDrifts() with { Dimension = 1, Drift = 0, MaxControls = 1, MinControls = 1 };
        IsaacsProblem plain = sample.Problem();
        IsaacsProblem own = plain with
        {
            MinControls = ControlSet.Of("b", 0),
            MinResponse = BestDrift,
            Dynamics = (x, a, b, c) =>
            {
                plain.Dynamics(x, a, [], c);
                c.Drift[0] = b[0];
                c.Reward += b[0] * b[0] / 2;
            },
        };
        Expect.Equal(Converge(plain with { MinDriftCost = 1 }).Values, Converge(own).Values, Solved, "the value");
    }
}
