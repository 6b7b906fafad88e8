using StochasticGames.Optimized;
using StochasticGames.Verification;
using Xunit;

namespace StochasticGames.Examples;

/// <summary>
/// Each solver passes its family's whole gate on the public API alone. It must also have answered some cases itself,
/// or the gate would have tried only its fallback. Each effort is just enough for that, and keeps the run short.
/// </summary>
public class OwnSolverTests
{
    private const int LeastOwnAnswers = 3;

    private static readonly Engine Fallback = OptimizedEngine.Instance;

    [Fact]
    public void FiniteGames()
    {
        var solver = new OwnGameSolver(Fallback.Games);
        Gate.For(solver).CheckAll(new GateOptions { Effort = 0.1 });
        Assert.InRange(solver.OwnAnswers, LeastOwnAnswers, int.MaxValue);
    }

    [Fact]
    public void LinearSystems()
    {
        var solver = new OwnLinearSolver(Fallback.LinearSystems);
        Gate.For(solver).CheckAll(new GateOptions { Effort = 0.3 });
        Assert.InRange(solver.OwnAnswers, LeastOwnAnswers, int.MaxValue);
    }

    [Fact]
    public void IsaacsEquations()
    {
        var solver = new OwnIsaacsSolver(Fallback.Isaacs);
        Gate.For(solver).CheckAll(new GateOptions { Effort = 0.5 });
        Assert.InRange(solver.OwnAnswers, LeastOwnAnswers, int.MaxValue);
    }

    [Fact]
    public void ControlProblems()
    {
        var solver = new OwnControlSolver(Fallback.Control);
        Gate.For(solver).CheckAll(new GateOptions { Effort = 0.5 });
        Assert.InRange(solver.OwnAnswers, LeastOwnAnswers, int.MaxValue);
    }

    [Fact]
    public void MeanFieldGames()
    {
        var solver = new OwnMeanFieldSolver(Fallback.MeanField);
        Gate.For(solver).CheckAll(new GateOptions { Effort = 0.3 });
        Assert.InRange(solver.OwnAnswers, LeastOwnAnswers, int.MaxValue);
    }
}
