using StochasticGames.Grids;
using StochasticGames.Linear;

namespace StochasticGames.Control;

/// <summary>
/// Finds small regions where all motion is slow. The scheme counts a cell that takes the time τ to cross as log(1 +
/// μτ)/μ, so the default Kruzhkov rate μ must suit the slowest of them.
/// </summary>
internal sealed class SlowRegions(MinimumTimeProblem problem, Terrain terrain, CancellationToken cancellation)
{
    /// <summary>A few milliseconds' worth, since one control shows that a node is not slow.</summary>
    private const int MostNodes = 1 << 16;

    /// <summary>Each is tried with every control.</summary>
    private const int MostCandidates = 256;

    /// <summary>
    /// A region counts if it is this many times slower than the rate allows for. A milder one costs no more than the
    /// grid does.
    /// </summary>
    private const double Slower = 4;

    /// <summary>In cells: how far from a node its speed is probed.</summary>
    private const double Probe = 1.0 / 16;

    /// <summary>
    /// The change that a region's speed may show there. One that falls linearly to 0 within half a cell changes by an
    /// eighth.
    /// </summary>
    private const double Flat = 0.05;

    /// <summary>Relative: what rounding can make of equal speeds.</summary>
    private const double Tie = 1e-9;

    private readonly Grid grid = problem.Grid;
    private readonly double[] rate = new double[problem.Grid.Dimension];

    /// <summary>What was fast enough at the last node mostly is at the next, so it is tried first.</summary>
    private int lastFastControl;

    /// <summary>
    /// The time to cross the box at the speed of the slowest region, or the usual time if there is no such region.
    /// </summary>
    public double Crossing(double usual)
    {
        List<int> slow = SlowNodes(1 / (Slower * usual));
        double longest = usual;
        foreach (int index in MixedScales.Sample(slow.Count, MostCandidates))
        {
            int node = slow[index];
            if (Speed(grid.Point(node)) is { } speed && 1 / speed > longest && IsFlatMinimum(node, speed))
            {
                longest = 1 / speed;
            }
        }

        return longest;
    }

    /// <summary>Whether some control moves the state forward along each axis, and some other back.</summary>
    public bool MovesBothWays(double[] x)
    {
        bool[] rises = new bool[x.Length];
        bool[] falls = new bool[x.Length];
        for (int control = 0; control < problem.Controls.Count; control++)
        {
            cancellation.ThrowIfCancellationRequested();
            problem.AssuredRates(x, control, rate);
            for (int k = 0; k < x.Length; k++)
            {
                rises[k] |= rate[k] > 0;
                falls[k] |= rate[k] < 0;
            }
        }

        return rises.SequenceEqual(falls);
    }

    private List<int> SlowNodes(double limit)
    {
        List<int> slow = [];
        double[] x = new double[grid.Dimension];
        foreach (int node in MixedScales.Sample(grid.Count, MostNodes))
        {
            grid.Locate(node, x);
            if (terrain.IsCovered(node) || terrain.IsTarget(node, x))
            {
                continue;
            }

            double? speed = Speed(x, enough: limit);
            if (speed > 0 && speed < limit)
            {
                slow.Add(node);
            }
        }

        return slow;
    }

    /// <summary>
    /// Whether the speed is least at this node, and flat around it. Beside a point of rest it is not, and no rate would
    /// do.
    /// </summary>
    private bool IsFlatMinimum(int node, double speed)
    {
        for (int k = 0; k < grid.Dimension; k++)
        {
            foreach (int direction in (ReadOnlySpan<int>)[-1, 1])
            {
                int next = grid.Shifted(node, k, direction);
                if (next == Lattice.None)
                {
                    continue;
                }

                if (Speed(grid.Point(next)) < (1 - Tie) * speed)
                {
                    return false;
                }

                double[] near = grid.Point(node);
                near[k] += direction * Probe * grid.Axes[k].Step;
                if (Speed(grid.Wrapped(near)) is { } nearSpeed && Math.Abs(nearSpeed - speed) > Flat * speed)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>
    /// The greatest speed along any axis, in widths of the box, or the first that is enough. Null where the dynamics
    /// are not defined.
    /// </summary>
    private double? Speed(double[] x, double enough = double.PositiveInfinity)
    {
        double speed = 0;
        for (int tried = 0; tried < problem.Controls.Count; tried++)
        {
            cancellation.ThrowIfCancellationRequested();
            int control = (lastFastControl + tried) % problem.Controls.Count;
            try
            {
                problem.AssuredRates(x, control, rate);
            }
            catch (InvalidInputException)
            {
                // If the scheme reads this point too, it reports the fault itself.
                return null;
            }

            for (int k = 0; k < x.Length; k++)
            {
                speed = Math.Max(speed, Math.Abs(rate[k]) / (grid.Axes[k].To - grid.Axes[k].From));
            }

            if (speed >= enough)
            {
                lastFastControl = control;
                break;
            }
        }

        return speed;
    }
}
