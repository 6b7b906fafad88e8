using StochasticGames.Grids;

namespace StochasticGames.GridErrors;

/// <summary>One function of the state, as one grid gives it.</summary>
/// <param name="Grid">That grid.</param>
/// <param name="At">The number that is reported at a point.</param>
/// <param name="SolverError">How far such a number may be from the solution of the discrete problem.</param>
internal sealed record Quantity(Grid Grid, Func<double[], double> At, Func<double, double> SolverError)
{
    /// <summary>A point this near to a node, as a share of the cell, is on it.</summary>
    private const double OnNode = 1e-9;

    /// <summary>A cell that is this many times steeper than those on both sides holds a layer or a jump.</summary>
    private const double LayerSteepness = 4;

    /// <summary>The scale of a quantity that may be about 0 everywhere.</summary>
    public double LeastSize { get; init; }

    /// <summary>What is lost at a point that is read from the nodes on one side only.</summary>
    public Func<double[], double> OneSidedError { get; init; } = _ => 0;

    /// <summary>See <see cref="SolvedGrid.TargetGap"/>.</summary>
    public Func<double[], double> TargetGap { get; init; } = _ => 0;

    /// <summary>
    /// The number without the error of linear interpolation, which depends on where in its cell the point lies, and so
    /// has no order. Only the curvature that both ends of the cell show is taken out, so that a kink nearby adds
    /// nothing.
    /// </summary>
    public double Smooth(double[] x)
    {
        double value = At(x);
        foreach (int k in Grid.ContinuousAxes)
        {
            (double lower, double upper) = Sags(x, k);
            value -= lower * upper > 0 ? double.MinMagnitude(lower, upper) : 0;
        }

        return value;
    }

    /// <summary>
    /// The error of linear interpolation. A kink inside the cell makes it up to the sum of both sags, and a parabola
    /// half of that.
    /// </summary>
    public double InterpolationError(double[] x)
    {
        double error = 0;
        foreach (int k in Grid.ContinuousAxes)
        {
            (double lower, double upper) = Sags(x, k);
            error += Math.Abs(lower) + Math.Abs(upper);
        }

        return error;
    }

    /// <summary>
    /// In a layer narrower than the cell, the number may be anywhere between those at the cell's ends. Elsewhere this
    /// is 0.
    /// </summary>
    public double LayerError(double[] x)
    {
        double error = 0;
        foreach (int k in Grid.ContinuousAxes)
        {
            double position = (x[k] - Grid.Axes[k].From) / Grid.Axes[k].Step;
            double cell = Math.Floor(position);
            double toFarEnd = Math.Max(position - cell, cell + 1 - position);
            if (toFarEnd > 1 - OnNode)
            {
                continue;
            }

            // At the edge of the box, one side stands for both.
            double beside = double.MaxNumber(Change(x, k, cell - 1), Change(x, k, cell + 1));
            double across = Change(x, k, cell);
            if (double.IsFinite(across) && across > LayerSteepness * beside)
            {
                error += toFarEnd * across;
            }
        }

        return error;
    }

    private double Change(double[] x, int k, double cell) => Math.Abs(AtNode(x, k, cell + 1) - AtNode(x, k, cell));

    /// <summary>
    /// The number where the line through x along an axis has a node's coordinate; NaN outside the box.
    /// </summary>
    private double AtNode(double[] x, int k, double node)
    {
        Axis axis = Grid.Axes[k];
        double[] moved = [.. x];
        moved[k] = axis.From + (node * axis.Step);
        return axis.Contains(moved[k]) ? At(moved) : double.NaN;
    }

    /// <summary>
    /// θ(1 − θ)/2 times the second difference at each end of the cell, where θ is the point's place in it.
    /// </summary>
    private (double Lower, double Upper) Sags(double[] x, int k)
    {
        Axis axis = Grid.Axes[k];
        double position = (x[k] - axis.From) / axis.Step;
        double cell = Math.Floor(position);
        double weight = (position - cell) * (1 - (position - cell)) / 2;
        if (weight < OnNode)
        {
            return (0, 0);
        }

        double lower = weight * SecondDifference(cell);
        double upper = weight * SecondDifference(cell + 1);
        if (double.IsFinite(lower) && double.IsFinite(upper))
        {
            return (lower, upper);
        }

        // At the edge of the box or of the finite values, one end stands for both.
        double known = double.IsFinite(lower) ? lower : upper;
        return double.IsFinite(known) ? (known, known) : (0, 0);

        double SecondDifference(double node) =>
            AtNode(x, k, node - 1) - (2 * AtNode(x, k, node)) + AtNode(x, k, node + 1);
    }
}
