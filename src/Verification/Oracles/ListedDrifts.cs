using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// A problem's closed-form drifts as long lists of controls: MAX's ball on one or two axes, and MIN's drift on one.
/// </summary>
internal sealed class ListedDrifts
{
    /// <summary>The cells across the ball, on two axes.</summary>
    private const int CellsOfMax = 40;

    private const int CellsOfMin = 400;

    /// <summary>No sample has a larger drift of its own.</summary>
    private const double LargestDrift = 5;

    /// <param name="problem">Its steps are below 1, and so are its diffusions.</param>
    /// <param name="v">The values at which the residuals will be compared.</param>
    public ListedDrifts(IsaacsProblem problem, double[] v)
    {
        Grid grid = problem.Grid;
        double radius = problem.MaxDriftRadius;
        double cost = problem.MinDriftCost;
        double slope = (v.Max() - v.Min()) / grid.Step;
        ControlSet line = ControlSet.Along(new Axis("alpha", -radius, radius, CellsOfMax + 1));
        ControlSet square = grid.Dimension == 1 ? line : line.Times(line);
        IEnumerable<double[]> ball = Enumerable.Range(0, square.Count).Select(k => square[k].ToArray());

        // MIN's best drift follows the slope, or cancels the others.
        double reach = (slope / cost) + LargestDrift + radius;
        bool minDrifts = double.IsFinite(cost);
        Problem = problem with
        {
            MaxDriftRadius = 0,
            MinDriftCost = double.PositiveInfinity,
            MaxControls = new ControlSet(square.Names, ball.Where(alpha => alpha.EuclideanNorm() <= radius)),
            MinControls = minDrifts
                ? ControlSet.Along(new Axis("beta", -reach, reach, CellsOfMin + 1))
                : ControlSet.None,
            Dynamics = (x, alpha, beta, c) =>
            {
                problem.Dynamics(x, [], [], c);
                for (int k = 0; k < alpha.Length; k++)
                {
                    c.Drift[k] += alpha[k];
                }

                if (minDrifts)
                {
                    c.Drift[0] += beta[0];
                    c.Reward += cost * beta[0] * beta[0] / 2;
                }
            },
        };

        // An allowed listed drift lies within two cells of the best on each axis for MAX, and within one for MIN.
        double steepness = slope + (minDrifts ? cost * reach : 0);
        double missedByMax = 2 * grid.Dimension * (2 * radius / CellsOfMax);
        double missedByMin = 2 * reach / CellsOfMin;
        double missed = minDrifts
            ? steepness * missedByMin + (slope + cost * missedByMax) * missedByMax
            : slope * missedByMax;
        Coarseness = grid.Step * grid.Step * missed;
    }

    public IsaacsProblem Problem { get; }

    /// <summary>How far a residual may be from that of the closed forms.</summary>
    public double Coarseness { get; }
}
