using System.Collections.Immutable;
using StochasticGames.Grids;
using StochasticGames.Linear;

namespace StochasticGames.Control;

/// <summary>
/// Looks in a solved minimum-time problem for cells that the feedback crosses too slowly for the Kruzhkov rate μ.
/// </summary>
internal static class SlowCells
{
    /// <summary>A cell that takes the time τ counts as log(1 + μτ)/μ. At this μτ that is 7 % too little.</summary>
    private const double Distorting = 0.15;

    /// <summary>A cell that takes fewer steps is not slow: the grid is coarse, and its own error says so.</summary>
    private const int LeastSteps = 4;

    /// <summary>The share of a node's time that its own cell must have lost.</summary>
    private const double Material = 0.005;

    /// <summary>Each is tried with every control.</summary>
    private const int MostCandidates = 256;

    /// <summary>
    /// The relative change in speed from one node to the next that counts as shear: that within fifty cells of a line
    /// of rest.
    /// </summary>
    private const double Shear = 0.02;

    /// <summary>Motion has stopped where it has fallen to this share of the node's.</summary>
    private const double Stopped = 0.01;

    /// <summary>
    /// The search for such a point looks this many times, each time more finely by <see cref="Probes"/>.
    /// </summary>
    private const int Rounds = 6;

    /// <summary>On each side of the slowest point so far.</summary>
    private const int Probes = 8;

    /// <summary>A cell that takes longer than this to cross is slow.</summary>
    public static double LeastTime(ControlSettings settings) =>
        Math.Max(Distorting / settings.Rate, LeastSteps * settings.TimeStep);

    /// <summary>The slowest cell among those whose times are understated; null if there is none.</summary>
    public static SlowCell? Slowest(Feedback feedback, ImmutableArray<double> times)
    {
        ControlSettings settings = feedback.Settings;
        List<int> steep = SteepNodes(settings, times);
        var steering = new Steering(feedback);
        SlowCell? slowest = null;
        double record = LeastTime(settings);
        foreach (int node in MixedScales.Sample(steep.Count, MostCandidates).Select(index => steep[index]))
        {
            double[] x = settings.Grid.Point(node);
            if (steering.Best(x) is not { IsHeld: false, Arrives: false } move)
            {
                continue;
            }

            double time = settings.TimeStep / settings.Terrain!.Target.Cells(x, move.End);
            double lost = time - (Math.Log(1 + (settings.Rate * time)) / settings.Rate);
            if (time <= record || lost <= Material * times[node] || IsSheared(settings, node, move.Control))
            {
                continue;
            }

            bool stops = Stops(settings, x, move.Control, time);
            if (stops || !GathersSpeed(settings, x, move.Control, time))
            {
                record = time;
                slowest = new SlowCell(node, time, stops);
            }
        }

        return slowest;
    }

    /// <summary>
    /// Whether the speed grows steadily across the motion, as a coasting cart's does. Such a cell is slow only because
    /// it is near the line of rest, which the feedback crosses under another control, and a smaller rate would not
    /// help.
    /// </summary>
    private static bool IsSheared(ControlSettings settings, int node, int control)
    {
        Grid grid = settings.Grid;
        double[] own = RateAt(settings, grid.Point(node), control);
        int fastest = FastestAxis(grid, own);
        for (int k = 0; k < grid.Dimension; k++)
        {
            int below = grid.Shifted(node, k, -1);
            int above = grid.Shifted(node, k, 1);
            if (k == fastest || below == Lattice.None || above == Lattice.None)
            {
                continue;
            }

            double? shareBelow = ShareOfSpeed(settings, grid.Point(below), control, own);
            double? shareAbove = ShareOfSpeed(settings, grid.Point(above), control, own);
            bool rises = shareBelow < 1 - Shear && shareAbove > 1 + Shear;
            bool falls = shareAbove < 1 - Shear && shareBelow > 1 + Shear;
            if (rises || falls)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the speed grows faster than at the rate μ. The node's speed then overstates the cell's time by more than
    /// μ takes off.
    /// </summary>
    private static bool GathersSpeed(ControlSettings settings, double[] x, int control, double time)
    {
        double[] own = RateAt(settings, x, control);
        double[] ahead = [.. x.Zip(own, (start, rate) => start + (rate * time / Probes))];
        return ShareOfSpeed(settings, ahead, control, own) > 1 + (settings.Rate * time / Probes);
    }

    private static int FastestAxis(Grid grid, double[] rate) =>
        Enumerable.Range(0, rate.Length).MaxBy(k => Math.Abs(rate[k]) / grid.Axes[k].Step);

    /// <summary>
    /// Whether a control's motion stops on its line through a node, within the distance that it covers in the given
    /// time.
    /// </summary>
    private static bool Stops(ControlSettings settings, double[] x, int control, double time)
    {
        double[] own = RateAt(settings, x, control);
        double least = 1;
        double leastAt = 0;
        for (int round = 1; round <= Rounds; round++)
        {
            double centre = leastAt;
            for (int probe = -Probes; probe <= Probes; probe++)
            {
                double at = centre + (probe * time / Math.Pow(Probes, round));
                double[] point = [.. x.Zip(own, (start, rate) => start + (at * rate))];
                if (ShareOfSpeed(settings, point, control, own) is { } share && share < least)
                {
                    least = share;
                    leastAt = at;
                }
            }
        }

        return least < Stopped;
    }

    private static double[] RateAt(ControlSettings settings, double[] x, int control)
    {
        double[] rate = new double[x.Length];
        settings.Problem.Rates(x, control, rate);
        return rate;
    }

    /// <summary>
    /// The rate at a point as a share of a node's own, along the axis on which that is fastest. It is null outside the
    /// box, and where the dynamics are not defined.
    /// </summary>
    private static double? ShareOfSpeed(ControlSettings settings, double[] point, int control, double[] own)
    {
        Grid grid = settings.Grid;
        if (!grid.Contains(point))
        {
            return null;
        }

        try
        {
            int fastest = FastestAxis(grid, own);
            return RateAt(settings, grid.Wrapped(point), control)[fastest] / own[fastest];
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    /// <summary>The nodes whose time is so far above a neighbour's that their cell may be slow.</summary>
    private static List<int> SteepNodes(ControlSettings settings, ImmutableArray<double> times)
    {
        Grid grid = settings.Grid;
        double rise = LeastTime(settings) / 2;
        List<int> steep = [];
        for (int node = 0; node < times.Length; node++)
        {
            if (double.IsFinite(times[node]) && HasNeighbourBelow(grid, times, node, times[node] - rise))
            {
                steep.Add(node);
            }
        }

        return steep;
    }

    /// <summary>The times are compared first, since that needs no division and mostly settles it.</summary>
    private static bool HasNeighbourBelow(Grid grid, ImmutableArray<double> times, int node, double time)
    {
        for (int k = 0; k < grid.Dimension; k++)
        {
            int before = node - grid.Strides[k];
            if (before >= 0 && times[before] < time && grid.Index(node, k) > 0)
            {
                return true;
            }

            int after = node + grid.Strides[k];
            if (after < times.Length && times[after] < time && grid.Index(after, k) > 0)
            {
                return true;
            }
        }

        return false;
    }
}
