using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>Reads a solved finite horizon between the nodes, as <see cref="Feedback"/> does a fixed point.</summary>
/// <param name="problem">The problem.</param>
/// <param name="first">The stage of time 0.</param>
/// <param name="second">The stage of time Δt, against which the players choose at time 0.</param>
/// <param name="stepsWith">Makes the engine's steps, to compute the other stages again.</param>
internal sealed class Timeline(
    FiniteHorizonProblem problem,
    Stage first,
    Stage second,
    Func<CancellationToken, IBackwardSteps> stepsWith
)
{
    /// <summary>A trajectory keeps stages of about so many nodes in all, at each depth: 80 MB.</summary>
    private const int MostKeptNodes = 4_000_000;

    /// <summary>With fewer, the stages would be computed again too often.</summary>
    private const int LeastKeptStages = 8;

    private readonly Grid grid = problem.Grid;

    /// <summary>The value at time 0; infinite if the point is infeasible.</summary>
    public double ValueAt(ReadOnlySpan<double> point)
    {
        bool isFeasible = first.Overshoot is null || grid.Interpolate(first.Overshoot, point) <= Stage.Slack;
        return isFeasible ? grid.Interpolate(first.V, point) : double.PositiveInfinity;
    }

    /// <summary>What the players do at time 0; null on a boundary that has a value.</summary>
    public HorizonSteering.Decision? DecisionAt(ReadOnlySpan<double> point)
    {
        double[] x = grid.Wrapped(point.ToArray());
        return HorizonFollower.HasEnded(problem, x) ? null : new HorizonSteering(problem, second).At(x);
    }

    public Trajectory Follow(double[] start, CancellationToken cancellation)
    {
        int mostKept = Math.Max(LeastKeptStages, MostKeptNodes / grid.Count);
        return new HorizonFollower(problem, cancellation).Follow(start, new Replay(stepsWith(cancellation), mostKept));
    }
}
