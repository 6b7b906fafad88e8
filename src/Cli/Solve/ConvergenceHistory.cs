using StochasticGames.Charts;

namespace StochasticGames.Cli.Solve;

/// <summary>
/// The residual and the width of the bounds, by iteration. The last point is always kept, and earlier ones are thinned.
/// </summary>
internal sealed class ConvergenceHistory
{
    /// <summary>More than a plot has pixels across.</summary>
    private const int MostPoints = 2000;

    private readonly List<Point> points = [];

    /// <summary>Only iterations that are multiples of this are kept.</summary>
    private int stride = 1;

    public void Add(Iterate iterate)
    {
        if (points.Count > 0 && points[^1].Iteration % stride != 0)
        {
            points.RemoveAt(points.Count - 1);
        }

        if (points.Count > MostPoints)
        {
            stride *= 2;
            points.RemoveAll(point => point.Iteration % stride != 0);
        }

        points.Add(new Point(iterate.Number, iterate.Residual, iterate.Gap));
    }

    public Figure Figure(string title)
    {
        IEnumerable<Point> bounded = points.Where(point => double.IsFinite(point.Gap));
        Curve[] curves =
        [
            new("residual", [.. points.Select(point => ((double)point.Iteration, point.Residual))]),
            new("width of the bounds", [.. bounded.Select(point => ((double)point.Iteration, point.Gap))]),
        ];
        bool hasLogarithm = curves.Any(curve => curve.Points.Any(point => point.Y > 0));
        return new Figure([new LineChart(title, "iteration", "maximum norm", curves) { LogY = hasLogarithm }]);
    }

    private readonly record struct Point(int Iteration, double Residual, double Gap);
}
