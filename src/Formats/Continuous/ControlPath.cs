using StochasticGames.Control;

namespace StochasticGames.Formats.Continuous;

/// <summary>The trajectory that <c>--from</c> shows.</summary>
/// <param name="Trajectory">The path.</param>
/// <param name="CautiousRate">The Kruzhkov rate of its feedback, if that is not the solution's own.</param>
internal sealed record ControlPath(Trajectory Trajectory, double? CautiousRate = null)
{
    /// <summary>
    /// With a rate this many times smaller, a time of several crossings of the box still counts in full.
    /// </summary>
    private const double Caution = 8;

    /// <summary>
    /// The Kruzhkov variable makes light of long times, so a pursuer takes chances that only the grid's chain has, and
    /// its own path can miss for ever. The feedback of a smaller rate is then tried, unless the problem gives the rate.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="solution">Its solution.</param>
    /// <param name="from">The start.</param>
    /// <param name="solve">Solves another problem.</param>
    /// <param name="cancellation">Cuts a path short.</param>
    public static ControlPath Of(
        ControlProblem problem,
        ControlSolution solution,
        double[] from,
        Func<ControlProblem, ControlSolution> solve,
        CancellationToken cancellation
    )
    {
        Trajectory own = solution.Follow(from, cancellation);
        if (
            own.End != TrajectoryEnd.Lost
            || problem is not MinimumTimeProblem { IsGame: true, KruzhkovRate: null } game
        )
        {
            return new ControlPath(own);
        }

        double rate = solution.Settings!.Rate / Caution;
        Trajectory cautious = solve(game with { KruzhkovRate = rate }).Follow(from, cancellation);
        return cautious.End == TrajectoryEnd.Target ? new ControlPath(cautious, rate) : new ControlPath(own);
    }
}
