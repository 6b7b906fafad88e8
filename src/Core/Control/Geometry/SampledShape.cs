using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// A region that answers for single points only, as one written in C# does. What is thinner than the samples' spacing
/// can be missed.
/// </summary>
internal sealed class SampledShape(Region region, Grid grid) : Shape(region, grid)
{
    /// <summary>Over the whole box: about two milliseconds' worth.</summary>
    private const int MostSamples = 1 << 17;

    /// <summary>The limit on a small grid.</summary>
    private const int MostSamplesPerCell = 32;

    public override bool MayMeet(ReadOnlySpan<double> from, ReadOnlySpan<double> to) => true;

    public override double[]? Between(ReadOnlySpan<double> from, ReadOnlySpan<double> to, int samplesPerCell)
    {
        Span<double> point = stackalloc double[from.Length];
        double pieces = Math.Clamp(Math.Round(Cells(from, to) * samplesPerCell), 2, MostSamples);
        for (int sample = 1; sample < pieces; sample++)
        {
            Blend(from, to, sample / pieces, point);
            if (Contains(point))
            {
                return [.. point];
            }
        }

        return null;
    }

    public override List<double[]> PointsAwayFrom(Func<int, bool> standsForIt, CancellationToken cancellation)
    {
        List<double[]> points = [];
        double[] point = new double[Grid.Dimension];
        long samples = Math.Min(MostSamples, (long)MostSamplesPerCell * Grid.Count);
        for (int sample = 1; sample <= samples; sample++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int k = 0; k < point.Length; k++)
            {
                Axis axis = Grid.Axes[k];
                point[k] = axis.From + (EvenSpread.Share(sample, k) * (axis.To - axis.From));
            }

            if (Contains(point) && !standsForIt(Grid.Nearest(point)))
            {
                points.Add([.. point]);
            }
        }

        return points;
    }
}
