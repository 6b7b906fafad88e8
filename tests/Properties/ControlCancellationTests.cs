using StochasticGames.Control;
using StochasticGames.Tests;
using StochasticGames.Verification.HardCases;
using static StochasticGames.Verification.HardCases.ControlProblems;

namespace StochasticGames.Properties;

/// <summary>
/// A control solve stops soon after its token is cancelled. "Soon" is counted in calls of the problem, not timed.
/// </summary>
public sealed class ControlCancellationTests
{
    /// <summary>One step of a held control calls the dynamics twice, and so does the test of DynamicsAxes.</summary>
    private const int MostLateCalls = 1;

    private static readonly InfiniteHorizonProblem Cart = ConstraintCases.Cart(11, 5, ConstraintCases.Squares);

    public static TheoryData<ControlMethod> Methods => [.. Enum.GetValues<ControlMethod>()];

    /// <summary>
    /// The calls span the samples, the table of feet, the viable set, the held controls and the coarse mesh.
    /// </summary>
    [Fact]
    public void EveryStageOfTheSetUpStopsAtOnce() => Assert.All(Engines.Both, engine =>
        {
            var options = new ControlOptions { Method = ControlMethod.Accelerated, Threads = 1 };
            int total = SolveCancellingAt(int.MaxValue, engine, options).Calls;
            for (int call = total; call > 0; call -= 97)
            {
                (ControlSolution solution, int calls) = SolveCancellingAt(call, engine, options);
                Assert.Equal(SolveStatus.Cancelled, solution.Status);
                Assert.InRange(calls - call, 0, MostLateCalls);
                Assert.DoesNotContain(solution.Values, double.IsInfinity);
            }
        });

    [Theory]
    [MemberData(nameof(Methods))]
    public void TheAnswerSoFarIsTheLastIterate(ControlMethod method) => Assert.All(Engines.Both, engine =>
        {
            using var source = new CancellationTokenSource();
            InfiniteHorizonProblem problem = Regulator(21);
            double[] last = [];
            var options = new ControlOptions
            {
                Method = method,
                Tolerance = 0,
                Observer = iterate =>
                {
                    if (iterate.Values.Length == problem.Grid.Count)
                    {
                        last = [.. iterate.Values];
                        source.Cancel();
                    }
                },
            };
            ControlSolution solution = engine.Control.Solve(problem, options, source.Token);
            Assert.Equal(SolveStatus.Cancelled, solution.Status);
            Assert.Equal(last, solution.Values);
            Assert.All(solution.Controls[0].Values, control => Assert.InRange(control, -1, 1));
        });

    [Fact]
    public void ASolutionOutlivesItsToken() => Assert.All(Engines.Both, engine =>
        {
            using var source = new CancellationTokenSource();
            ControlSolution solution = engine.Control.Solve(Cart, null, source.Token);
            source.Cancel();
            Assert.Contains(solution.Controls[0].Values, double.IsFinite);
            Assert.Equal(TrajectoryEnd.Horizon, solution.Follow(1, 0).End);
            Assert.Equal(TrajectoryEnd.CutShort, solution.Follow([1, 0], source.Token).End);
        });

    private static (ControlSolution Solution, int Calls) SolveCancellingAt(
        int call,
        Engine engine,
        ControlOptions options
    )
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        InfiniteHorizonProblem counted = Cart with
        {
            Dynamics = (x, u, rate) =>
            {
                calls++;
                if (calls == call)
                {
                    source.Cancel();
                }

                Cart.Dynamics(x, u, rate);
            },
        };
        ControlSolution solution = engine.Control.Solve(counted, options, source.Token);
        return (solution, calls);
    }
}
