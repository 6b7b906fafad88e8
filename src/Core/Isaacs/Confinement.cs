using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

/// <summary>
/// Which controls a node at a constrained end allows. This defines the problem, so both engines use it. It moves from
/// node to node, and each thread needs its own.
/// </summary>
internal sealed class Confinement(IsaacsProblem problem)
{
    /// <summary>
    /// A coefficient counts as 0 below this share of its size nearby: a formula such as sin(πx) or 0.3 − 3c misses 0 by
    /// a few roundings of its terms.
    /// </summary>
    private const double Rounding = 1e-13;

    /// <summary>The size nearby is taken under this many pairs of controls, from the first to the last.</summary>
    private const int SampledControls = 8;

    private readonly int[] inward = new int[problem.Grid.Dimension];
    private readonly double[] negligibleDiffusion = new double[problem.Grid.Dimension];
    private readonly double[] negligibleDrift = new double[problem.Grid.Dimension];
    private readonly double[] point = new double[problem.Grid.Dimension];
    private readonly double[] coefficients = new double[problem.CoefficientCount];

    /// <summary>Whether the node lies at any constrained end.</summary>
    public bool IsActive { get; private set; }

    /// <summary>1 at a constrained lower end of the axis, −1 at such an upper end, and otherwise 0.</summary>
    public int Inward(int axis) => inward[axis];

    /// <summary>Moves to the node with these coordinates.</summary>
    public void Enter(ReadOnlySpan<double> x)
    {
        IsActive = false;
        for (int k = 0; k < x.Length; k++)
        {
            inward[k] = problem.Grid.Axes[k].InwardIfConstrained(x[k]);
            if (inward[k] != 0)
            {
                IsActive = true;
                FindWhatIsNegligible(x, k);
            }
        }
    }

    public bool AllowsDiffusion(int axis, double diffusion) =>
        inward[axis] == 0 || diffusion <= negligibleDiffusion[axis];

    /// <summary>A drift that is not a number comes from diverging values, and is no fault of the problem.</summary>
    public bool AllowsDrift(int axis, double drift) =>
        inward[axis] == 0 || !(inward[axis] * drift < -negligibleDrift[axis]);

    /// <summary>For a node at which every control leads out.</summary>
    public InvalidInputException Refusal(ReadOnlySpan<double> x)
    {
        Grid grid = problem.Grid;
        IEnumerable<string> names = grid.Axes.Where((_, k) => inward[k] != 0).Select(axis => Wording.Quote(axis.Name));
        return new InvalidInputException(
            $"'ends': no control is allowed at {grid.Describe(x)}, where each has a diffusion or an outward drift "
                + $"along {string.Join(" or ", names)}; "
                + "add a control that stays inside, or use \"reflect\" or \"value\""
        );
    }

    private void FindWhatIsNegligible(ReadOnlySpan<double> x, int k)
    {
        negligibleDiffusion[k] = 0;
        negligibleDrift[k] = Rounding * problem.MaxDriftRadius;
        x.CopyTo(point);
        TakeInSizesAtPoint(k);

        Axis axis = problem.Grid.Axes[k];
        point[k] = axis[inward[k] > 0 ? 1 : axis.Nodes - 2];
        TakeInSizesAtPoint(k);
    }

    private void TakeInSizesAtPoint(int k)
    {
        int samples = problem.HasFixedCoefficients ? 1 : SampledControls;
        for (int sample = 0; sample < samples; sample++)
        {
            ReadOnlySpan<double> a = Sampled(problem.MaxControls, problem.MaxResponse, sample);
            ReadOnlySpan<double> b = Sampled(problem.MinControls, problem.MinResponse, sample);
            problem.Evaluate(point, a, b, coefficients);
            Coefficients found = problem.View(coefficients);
            negligibleDiffusion[k] = Math.Max(negligibleDiffusion[k], Rounding * found.Diffusion[k]);
            negligibleDrift[k] = Math.Max(negligibleDrift[k], Rounding * Math.Abs(found.Drift[k]));
        }
    }

    /// <summary>Beside a response rule, only the first listed control counts.</summary>
    private static ReadOnlySpan<double> Sampled(ControlSet controls, ResponseRule? rule, int sample) =>
        controls[rule is null ? sample * (controls.Count - 1) / (SampledControls - 1) : 0];
}
