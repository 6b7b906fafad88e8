using StochasticGames.Control;
using StochasticGames.Formats;
using StochasticGames.Grids;
using StochasticGames.Optimized;
using StochasticGames.Tests;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Properties;

/// <summary>What a control problem with a horizon or an opponent costs, and how its solve ends early.</summary>
public sealed class ControlHorizonTests
{
    private static FiniteHorizonProblem Steady => ManufacturedGame.Dated(cells: 8) with { AtTime = null };

    [Fact]
    public void MoreStepsCallNoFunctionAgainAndKeepNoSlice()
    {
        FiniteHorizonProblem problem = ManufacturedGame.Dated(cells: 64) with { AtTime = null };
        (int fewCalls, long fewBytes) = Effort(problem, steps: 64);
        (int manyCalls, long manyBytes) = Effort(problem, steps: 164);
        Assert.Equal(fewCalls, manyCalls);

        // A step allocates a few small objects, and a slice would take eight bytes a node.
        Assert.InRange(manyBytes - fewBytes, long.MinValue, 100 * problem.Grid.Count);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(7, 8)]
    [InlineData(8, 8)]
    [InlineData(9, 8)]
    [InlineData(100, 2)]
    [InlineData(1000, 10)]
    public void AReplayGivesEveryStageInTurnWithFewPasses(int steps, int mostKept)
    {
        var counted = new CountedSteps(steps);
        Assert.Equal(Enumerable.Range(1, steps), new Replay(counted, mostKept).Forwards().Select(stage => stage.Step));
        Assert.InRange(counted.Calls, steps - 1, steps * Math.Ceiling(Math.Log(steps, mostKept)));
    }

    [Fact]
    public void AHorizonThatIsCutShortClaimsNothingOfTimeZero() => Assert.All(Engines.Both, engine =>
        {
            using var source = new CancellationTokenSource();
            FiniteHorizonProblem problem = Steady with { Horizon = Steady.Horizon with { KeptTimes = [0.125, 0.375] } };
            var cancelling = new ControlOptions { Observer = iterate => CancelIf(iterate.Number == 3, source) };
            ControlSolution cancelled = engine.Control.Solve(problem, cancelling, source.Token);
            ControlSolution limited = engine.Control.Solve(problem, new ControlOptions { MaxIterations = 3 });

            Assert.Equal(SolveStatus.Cancelled, cancelled.Status);
            Assert.Equal(SolveStatus.IterationLimit, limited.Status);
            Assert.All([cancelled, limited], solution =>
            {
                Assert.Equal(3, solution.Iterations);
                Assert.All(solution.Values, value => Assert.Equal(double.NaN, value));
                Assert.Equal(TrajectoryEnd.CutShort, solution.Follow(0.5, 0.5).End);
                Assert.Equal(
                    engine.Control.Solve(problem).Slices[1].Values.ToArray(),
                    Assert.Single(solution.Slices).Values
                );
            });
        });

    [Fact]
    public void APathOutlivesTheSolvesTokenAndHeedsItsOwn() => Assert.All(Engines.Both, engine =>
        {
            using var source = new CancellationTokenSource();
            ControlSolution solution = engine.Control.Solve(Steady, null, source.Token);
            source.Cancel();
            Assert.True(double.IsFinite(solution.Follow(0.5, 0.5).Cost));
            Assert.Equal(TrajectoryEnd.CutShort, solution.Follow([0.5, 0.5], source.Token).End);
        });

    /// <summary>The replies to one control are taken together, and a held step calls the dynamics twice.</summary>
    [Fact]
    public void EveryStageOfAGameStopsAtOnce() => Assert.All(Engines.Both, engine =>
        {
            ControlProblem[] problems = [Steady, ManufacturedGame.Stationary(cells: 8) with { Boundary = null }];
            foreach (ControlProblem problem in problems)
            {
                int total = CancelAt(int.MaxValue, engine, problem).Calls;
                for (int call = total; call > 0; call -= (total / 10) + 1)
                {
                    (ControlSolution solution, int calls) = CancelAt(call, engine, problem);
                    Assert.InRange(calls - call, 0, 1);
                    Assert.True(solution.Status == SolveStatus.Cancelled || call == total);
                }
            }
        });

    /// <summary>A law that fails shows its sample as a file, which must be the problem that was solved.</summary>
    [Fact]
    public void ASamplesFileIsItsProblem()
    {
        using var scratch = new Scratch();
        var motion = new ControlSample
        {
            Goal = ControlGoal.Boundary,
            Dimension = 2,
            Nodes = 7,
            Controls = 3,
            Replies = 2,
            Courant = 2.5,
            Seed = 1,
        };
        var sample = new DatedControlSample(motion, Steps: 3)
        {
            DiscountRate = 1,
            DynamicsChange = true,
            PaymentsChange = true,
            MinStops = true,
            MaxStops = true,
        };
        var read = (ControlProblem)ProblemFile.Read(scratch.Write("sample.toml", sample.ToString()));
        IControlSolver solver = OptimizedEngine.Instance.Control;
        Expect.Equal(
            solver.Solve(sample.Problem()).Values,
            solver.Solve(read).Values,
            ControlLaws.StepRounding,
            "the value"
        );
    }

    [Fact]
    public void WhatDoesNotSuitAHorizonIsRefused() => Assert.All(Engines.Both, engine =>
        {
            ExpectRefusal("'time_step'", () => engine.Control.Solve(Steady with { TimeStep = 0.1 }));
            ExpectRefusal("'steps'", () =>
                engine.Control.Solve(Steady with { Horizon = new TimeHorizon(1, 0, _ => 0) })
            );
            ExpectRefusal("AtTime", () =>
                engine.Control.Solve(Steady with { AtTime = _ => Steady with { Boundary = null } })
            );
            ExpectRefusal("DynamicsAxes", () => engine.Control.Solve(Steady with { DynamicsAxes = [] }));
            ExpectRefusal("threshold", () => engine.Control.Solve(Steady, new ControlOptions { Start = 1 }));
            ExpectRefusal("no fixed point", () => engine.Control.Apply(Steady, new double[Steady.Grid.Count]));
        });

    private static void ExpectRefusal(string words, Action solve) =>
        Assert.Contains(words, Assert.Throws<InvalidInputException>(solve).Message, StringComparison.Ordinal);

    private static void CancelIf(bool condition, CancellationTokenSource source)
    {
        if (condition)
        {
            source.Cancel();
        }
    }

    private static (ControlSolution Solution, int Calls) CancelAt(int call, Engine engine, ControlProblem problem)
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        ControlProblem counted = problem with
        {
            Dynamics = (x, a, rate) =>
            {
                calls++;
                CancelIf(calls == call, source);
                problem.Dynamics(x, a, rate);
            },
        };
        ControlSolution solution = engine.Control.Solve(counted, new ControlOptions { Threads = 1 }, source.Token);
        return (solution, calls);
    }

    private static (int Calls, long Bytes) Effort(FiniteHorizonProblem problem, int steps)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        FiniteHorizonProblem longer = problem with { Horizon = problem.Horizon with { Steps = steps } };
        int calls = CancelAt(int.MaxValue, OptimizedEngine.Instance, longer).Calls;
        return (calls, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private sealed class CountedSteps(int steps) : IBackwardSteps
    {
        public int Calls { get; private set; }

        public Stage Terminal() => new(steps, V: [], Overshoot: null, Policy: []);

        public Stage Before(Stage later)
        {
            Calls++;
            return later with { Step = later.Step - 1 };
        }
    }
}
