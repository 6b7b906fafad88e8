using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

/// <summary>
/// When cross derivatives have a monotone stencil. Kushner's takes |crossᵢⱼ| hᵢ/(2hⱼ) out of the diffusion along axis
/// i, for each other axis j, and what is left must not be negative.
/// </summary>
internal static class CrossLimit
{
    /// <summary>A perfect correlation leaves exactly 0, which rounding may miss by this share.</summary>
    private const double Rounding = 1e-12;

    private const int ShownDigits = 3;

    /// <summary>What the cross terms take out of an axis's diffusion, on a grid with these steps.</summary>
    public static double Taken(AxisPair[] pairs, ReadOnlySpan<double> cross, ReadOnlySpan<double> steps, int axis)
    {
        double taken = 0;
        for (int p = 0; p < pairs.Length; p++)
        {
            (int first, int second) = pairs[p];
            if (first == axis || second == axis)
            {
                int other = first == axis ? second : first;
                taken += Math.Abs(cross[p]) * steps[axis] / (2 * steps[other]);
            }
        }

        return taken;
    }

    public static bool IsExceeded(double taken, double diffusion) => taken > diffusion * (1 + Rounding);

    /// <summary>The refusal for a place where an axis has too little diffusion, with what would help.</summary>
    public static InvalidInputException Refusal(IsaacsProblem problem, Coefficients at, int axis, string place)
    {
        Grid grid = problem.Grid;
        AxisPair[] pairs = problem.Pairs;
        List<int> ofAxis = [];
        for (int p = 0; p < pairs.Length; p++)
        {
            (int i, int j) = pairs[p];
            double greatest = 2 * Math.Sqrt(at.Diffusion[i] * at.Diffusion[j]);
            if (IsExceeded(Math.Abs(at.Cross[p]), greatest))
            {
                return new InvalidInputException(
                    $"'cross' of {Name(i)} and {Name(j)} is {Shown(at.Cross[p])} at {place}, which is a correlation "
                        + "beyond ±1; its size can be at most 2 sqrt(the product of their diffusions), "
                        + Shown(greatest)
                );
            }

            if (at.Cross[p] != 0 && (i == axis || j == axis))
            {
                ofAxis.Add(p);
            }
        }

        double taken = Taken(pairs, at.Cross, grid.Steps, axis);
        string cause =
            $"'cross': the scheme is not monotone at {place}, where on this grid the cross terms need a diffusion of "
            + $"{Shown(taken)} along {Name(axis)}, which has {Shown(at.Diffusion[axis])}";
        if (ofAxis.Count > 1)
        {
            return new InvalidInputException($"{cause}; take shorter steps along it, or uncorrelated coordinates");
        }

        (int first, int second) = pairs[ofAxis[0]];
        double size = Math.Abs(at.Cross[ofAxis[0]]);
        string range = $"{Shown(size / (2 * at.Diffusion[second]))} to {Shown(2 * at.Diffusion[first] / size)}";
        return new InvalidInputException(
            $"{cause}; there the step of {Name(first)} must be {range} times that of {Name(second)}. "
                + "If that range moves over the box, use other coordinates, such as the logarithms of prices"
        );

        string Name(int k) => Wording.Quote(grid.Axes[k].Name);
    }

    private static string Shown(double number) => Wording.Nearest(number, ShownDigits);
}
