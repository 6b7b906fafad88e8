using StochasticGames.Grids;
using StochasticGames.Linear;

namespace StochasticGames.GridErrors;

/// <summary>
/// Richardson's estimate for one quantity on three grids. If the error is C·hᵖ, then two grids with the steps h and rh
/// differ by C·hᵖ(rᵖ − 1), and the ratio of two such differences gives p. The constants were chosen on the closed forms
/// of the tests.
/// </summary>
internal sealed class Extrapolation(
    Quantity fine,
    Quantity middle,
    Quantity coarse,
    Quantity[] witnesses,
    double formalOrder
)
{
    /// <summary>The error is only roughly a power of the step, and the order only roughly observed.</summary>
    private const double Safety = 1.75;

    /// <summary>
    /// That of a square root smeared by a first-order scheme, as in the time to stop a mass at a point.
    /// </summary>
    private const double LeastOrder = 0.25;

    /// <summary>Below this order the differences clearly grow as the grid is refined.</summary>
    private const double Diverging = -1;

    /// <summary>The two finer grids may agree by chance, so the two coarser ones count too, with this weight.</summary>
    private const double CoarseWeight = 0.5;

    /// <summary>A coarser witness snaps by more than the given grid does, so it counts with this weight.</summary>
    private const double CoarserWitnessWeight = 0.6;

    /// <summary>The gap at the target's edge is measured, not extrapolated, and needs less room.</summary>
    private const double GapSafety = 1.25;

    /// <summary>Halfway between the interpolation error of a parabola and that of a kink.</summary>
    private const double InterpolationWeight = 0.75;

    /// <summary>
    /// A difference may pass through 0 at the point, so it is also averaged over points this many steps away.
    /// </summary>
    private const double DifferenceRadius = 1;

    /// <summary>The ratio of two differences is less steady, and takes a wider average.</summary>
    private const double OrderRadius = 2;

    private const int BoxSamples = 128;

    /// <summary>The rounding of an interpolation, relative to its value.</summary>
    private const double Rounding = 1e-15;

    private readonly double middleStep = SolvedGrid.Ratio(fine.Grid, middle.Grid);
    private readonly double coarseStep = SolvedGrid.Ratio(fine.Grid, coarse.Grid);

    private Differences Box => field ??= Over(BoxPoints());

    public GridError At(double[] x)
    {
        int infinite = new[] { fine, middle, coarse }.Count(grid => !double.IsFinite(grid.At(x)));
        if (infinite > 0)
        {
            return infinite == 3 ? GridError.InfiniteValue : GridError.InfiniteOnOneGrid;
        }

        // The order near the point is erratic, and that of the whole box misses a local singularity. Each counts half.
        double nearOrder = Order(Over(Around(x, OrderRadius)));
        double boxOrder = Order(Box);
        double order = Math.Max(LeastOrder, (Math.Max(0, nearOrder) + Math.Max(0, boxOrder)) / 2);

        Differences here = Over([x]);
        Differences near = Over(Around(x, DifferenceRadius));
        double fromFine = Math.Max(here.Fine, near.Fine) / FineSpan(order);
        double fromCoarse = here.Coarse / CoarseSpan(order);
        double fromLadder = Safety * Math.Max(fromFine, CoarseWeight * fromCoarse);

        double solverError = fine.SolverError(fine.At(x)) + (Rounding * Math.Abs(fine.At(x)));
        bool isNoise = near.Fine <= solverError + middle.SolverError(middle.At(x));
        bool diverges = Math.Min(nearOrder, boxOrder) < Diverging && Math.Max(nearOrder, boxOrder) < 0;
        double allValues = Math.Max(fine.LeastSize, Math.Max(Box.Size, near.Size));
        if (!isNoise && (diverges || fromLadder > allValues))
        {
            return GridError.TooCoarse;
        }

        double gap = fine.TargetGap(x);
        double fromEdges = GapSafety * gap;
        foreach (Quantity witness in witnesses)
        {
            fromEdges = Math.Max(fromEdges, Safety * FromWitness(witness, x, order, gap));
        }

        double layer = fine.LayerError(x);
        if (fromEdges + layer > allValues + solverError)
        {
            return GridError.TooCoarse;
        }

        double interpolation = Math.Max(InterpolationWeight * fine.InterpolationError(x), layer);
        return GridError.Of(Math.Max(fromLadder, fromEdges) + interpolation + fine.OneSidedError(x) + solverError);
    }

    /// <summary>
    /// Richardson's estimate from a witness, without what the known gaps at the target and the solver explain.
    /// </summary>
    private double FromWitness(Quantity witness, double[] x, double order, double gap)
    {
        double onFine = fine.Smooth(x);
        double onWitness = witness.Smooth(x);
        if (!double.IsFinite(onFine + onWitness))
        {
            return 0;
        }

        double explained =
            gap
            + witness.TargetGap(x)
            + witness.InterpolationError(x)
            + witness.OneSidedError(x)
            + witness.SolverError(onWitness)
            + fine.SolverError(onFine);
        double difference = Math.Max(0, Math.Abs(onFine - onWitness) - explained);
        double step = SolvedGrid.Ratio(fine.Grid, witness.Grid);
        double weight = step > 1 ? CoarserWitnessWeight : 1;
        return weight * difference / Math.Abs(Math.Pow(step, order) - 1);
    }

    /// <summary>What the two finer grids differ by, in units of the finest one's error.</summary>
    private double FineSpan(double order) => Math.Pow(middleStep, order) - 1;

    private double CoarseSpan(double order) => Math.Pow(coarseStep, order) - Math.Pow(middleStep, order);

    /// <summary>
    /// The order, up to the formal one, at which the spans are in the ratio of the differences. It is found by
    /// bisection.
    /// </summary>
    private double Order(Differences differences)
    {
        double low = 2 * Diverging;
        double high = formalOrder;
        while (high - low > 0.001)
        {
            double order = (low + high) / 2;
            double ratio =
                order == 0
                    ? Math.Log(coarseStep / middleStep) / Math.Log(middleStep)
                    : CoarseSpan(order) / FineSpan(order);
            if (ratio * differences.Fine <= differences.Coarse)
            {
                low = order;
            }
            else
            {
                high = order;
            }
        }

        return high;
    }

    /// <summary>The mean differences over those of the points where all three grids have a finite number.</summary>
    private Differences Over(IEnumerable<double[]> points)
    {
        double fineSum = 0;
        double coarseSum = 0;
        double size = 0;
        int count = 0;
        foreach (double[] x in points)
        {
            double onFine = fine.Smooth(x);
            double onMiddle = middle.Smooth(x);
            double onCoarse = coarse.Smooth(x);
            if (double.IsFinite(onFine + onMiddle + onCoarse))
            {
                // What a loose tolerance explains has no order, and is added to the estimate as it is.
                fineSum += Math.Max(0, Math.Abs(onFine - onMiddle) - fine.SolverError(onFine));
                coarseSum += Math.Abs(onMiddle - onCoarse);
                size = Math.Max(size, Math.Abs(onFine));
                count++;
            }
        }

        return count == 0 ? new Differences(0, 0, 0) : new Differences(fineSum / count, coarseSum / count, size);
    }

    /// <summary>The point, and those of the box that are so many steps away along an axis.</summary>
    private IEnumerable<double[]> Around(double[] x, double radius)
    {
        yield return x;
        foreach (int k in fine.Grid.ContinuousAxes)
        {
            foreach (double side in (double[])[-1, 1])
            {
                double[] moved = [.. x];
                moved[k] += side * radius * fine.Grid.Axes[k].Step;
                if (fine.Grid.Contains(moved))
                {
                    yield return moved;
                }
            }
        }
    }

    private IEnumerable<double[]> BoxPoints() =>
        MixedScales
            .Sample(coarse.Grid.Count, BoxSamples)
            .Where(node => !coarse.Grid.IsBoundary(node))
            .Select(coarse.Grid.Point);

    /// <param name="Fine">Between the two finer grids.</param>
    /// <param name="Coarse">Between the two coarser ones.</param>
    /// <param name="Size">The largest |number| on the finest.</param>
    private sealed record Differences(double Fine, double Coarse, double Size);
}
