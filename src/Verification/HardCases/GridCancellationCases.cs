using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.MeanField;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>
/// The problem's own function cancels the solve, at calls spread from the first to the last. Work is counted in calls,
/// not in time.
/// </summary>
internal static class GridCancellationCases
{
    private const int Moments = 5;

    public static Law Of(IIsaacsSolver solver) =>
        Law.HardCase("a cancelled Isaacs solve stops within a node, and returns a whole iterate", () =>
            CheckEachMethod(solver)
        );

    public static Law OfHorizon(IIsaacsSolver solver) =>
        Law.HardCase("a cancelled Isaacs horizon stops within a node, and returns a whole slice with its time", () =>
            ReturnsASlice(solver)
        );

    public static Law Of(IMeanFieldSolver solver) =>
        Law.HardCase("a cancelled mean field solve stops within a node, and returns a crowd", () =>
            CheckEachMethod(solver)
        );

    private static void CheckEachMethod(IIsaacsSolver solver)
    {
        foreach (IsaacsMethod method in Enum.GetValues<IsaacsMethod>())
        {
            StopsPromptly(solver, method);
        }
    }

    private static void CheckEachMethod(IMeanFieldSolver solver)
    {
        foreach (MeanFieldMethod method in Enum.GetValues<MeanFieldMethod>())
        {
            StopsPromptly(solver, method);
        }
    }

    private static void StopsPromptly(IIsaacsSolver solver, IsaacsMethod method)
    {
        // The controls of one node, and the calls that scale the residual. A pass has 49 nodes.
        const int MostLateCalls = 6;
        var options = new IsaacsOptions
        {
            Method = method,
            Threads = 1,
            MaxIterations = 8,
        };
        foreach (Fuse fuse in Fuses(fuse => solver.Solve(Equation(fuse), options)))
        {
            IsaacsProblem problem = Equation(fuse);
            IsaacsSolution solution = solver.Solve(problem, options, fuse.Token);
            Expect.AtMost(fuse.LateCalls, MostLateCalls, 0, $"{method} to stop calling the dynamics");
            IsCancelled(solution, method);
            Expect.That(
                solution.Controls[0].Values.All(double.IsFinite),
                $"Expected {method}'s controls to be finite."
            );
            if (double.IsFinite(solution.Residual))
            {
                double own = solver.Residuals(problem, solution.Values.AsSpan()).Norm();
                Expect.Equal(own, solution.Residual, Expect.Rounding(1), $"{method}'s residual");
            }
        }
    }

    private static void ReturnsASlice(IIsaacsSolver solver)
    {
        // The controls of one node, and the calls that scale the residual. A pass has 49 nodes.
        const int MostLateCalls = 6;
        var options = new IsaacsOptions { Threads = 1 };
        var horizon = new TimeHorizon(Length: 4, Steps: 4, x => x[0]) { KeptTimes = [0, 1, 2, 3, 4] };
        using var never = new Fuse(int.MaxValue);
        IReadOnlyList<TimeSlice> slices = solver.Solve(Equation(never) with { Horizon = horizon }, options).Slices;
        foreach (Fuse fuse in Fuses(fuse => solver.Solve(Equation(fuse) with { Horizon = horizon }, options)))
        {
            IsaacsSolution solution = solver.Solve(Equation(fuse) with { Horizon = horizon }, options, fuse.Token);
            Expect.AtMost(fuse.LateCalls, MostLateCalls, 0, "the solve to stop calling the dynamics");
            IsCancelled(solution, options.Method);
            Expect.Equal(slices[(int)solution.Time].Values, solution.Values, 0, "the slice");
        }
    }

    private static void StopsPromptly(IMeanFieldSolver solver, MeanFieldMethod method)
    {
        // The differences that give the derivatives at one node. A pass has 48 entries.
        const int MostLateCalls = 6;
        var options = new MeanFieldOptions { Method = method, Threads = 1 };
        foreach (Fuse fuse in Fuses(fuse => solver.Solve(Game(fuse), options)))
        {
            MeanFieldSolution solution = solver.Solve(Game(fuse), options, fuse.Token);
            Expect.AtMost(fuse.LateCalls, MostLateCalls, 0, $"{method} to stop calling the coupling");
            Expect.Equal(1, solution.Density.Average(), Expect.Rounding(1), $"{method}'s mass");
            Expect.That(solution.Exploitability is null, $"Expected {method} to leave out the best response.");

            // The last calls are for the best response, after the equilibrium has been found.
            if (!solution.Converged)
            {
                IsCancelled(solution, method);
            }
        }
    }

    private static void IsCancelled(Solution solution, Enum method) =>
        Expect.That(
            solution.Status == SolveStatus.Cancelled && solution.Values.All(double.IsFinite),
            $"Expected {method} to be cancelled with finite values, but it ended as {solution.Status}."
        );

    /// <summary>Counts the calls of a whole solve, and spreads the moments of cancellation over them.</summary>
    private static IEnumerable<Fuse> Fuses(Action<Fuse> solve)
    {
        using var never = new Fuse(int.MaxValue);
        solve(never);
        for (int moment = 0; moment < Moments; moment++)
        {
            using var fuse = new Fuse(1 + (never.Calls * moment / Moments));
            yield return fuse;
        }
    }

    private static IsaacsProblem Equation(Fuse fuse) =>
        new()
        {
            Grid = new Grid(new Axis("x", 0, 1, 9), new Axis("y", 0, 1, 9)),
            Boundary = x => x[0] * x[1],
            MaxControls = ControlSet.Of("a", -1, 1),
            Dynamics = (x, a, _, c) =>
            {
                fuse.Call();
                c.Diffusion.Fill(0.2);
                c.Drift[0] = a[0];
                c.Reward = x[1];
            },
        };

    private static MeanFieldProblem Game(Fuse fuse) =>
        new()
        {
            Grid = new Grid(new Axis("x", 0, 1, 16, Periodic: true)),
            Viscosity = 0.3,
            Horizon = new Horizon(1, 3, x => 1 + x[0]),
            Coupling = (x, m, _) =>
            {
                fuse.Call();
                return m + double.SinPi(2 * x[0]);
            },
        };

    /// <summary>Cancels its token at the given call.</summary>
    private sealed class Fuse(int length) : IDisposable
    {
        private readonly CancellationTokenSource source = new();

        public CancellationToken Token => source.Token;

        public int Calls { get; private set; }

        public int LateCalls => Calls - length;

        public void Call()
        {
            Calls++;
            if (Calls == length)
            {
                source.Cancel();
            }
        }

        public void Dispose() => source.Dispose();
    }
}
