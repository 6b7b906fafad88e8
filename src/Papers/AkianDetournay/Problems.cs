using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Papers.AkianDetournay;

/// <summary>
/// The two equations of section 6, on the unit square. In each, f is chosen to give a known solution u.
/// </summary>
internal static class Problems
{
    public static double SmoothSolution(ReadOnlySpan<double> x) => Math.Sin(x[0]) * Math.Sin(x[1]);

    public static double StoppingSolution(ReadOnlySpan<double> x) => Math.Pow(Math.Max(Height(x), 0), 3);

    /// <summary>The height above the free boundary.</summary>
    public static double Height(ReadOnlySpan<double> x) => x[1] - ((x[0] - 0.5) * (x[0] - 0.5)) - 0.1;

    /// <summary>(21): Δv + |∇v| − |∇v|²/2 + f = 0.</summary>
    public static IsaacsProblem Smooth(int nodes) =>
        new()
        {
            Grid = Square(nodes),
            Boundary = SmoothSolution,
            MaxDriftRadius = 1,
            MinDriftCost = 1,
            Dynamics = (x, _, _, c) => SmoothCoefficients(x, c),
        };

    /// <summary>
    /// The same, with each player taking the gradient on its own upwind side: forward for α and backward for β. This is
    /// the improvement step that the paper's tables fit best. It differs from the discrete max-min by O(h²).
    /// </summary>
    public static IsaacsProblem SmoothAsComputed(int nodes)
    {
        double[] noDrift = [0, 0];
        return new IsaacsProblem
        {
            Grid = Square(nodes),
            Boundary = SmoothSolution,
            MaxControls = new ControlSet(["a1", "a2"], [noDrift]),
            MinControls = new ControlSet(["b1", "b2"], [noDrift]),
            MaxResponse = (_, _, v, alpha) =>
            {
                double length = double.Hypot(v.Forward[0], v.Forward[1]);
                alpha[0] = length > 0 ? v.Forward[0] / length : 0;
                alpha[1] = length > 0 ? v.Forward[1] / length : 0;
            },
            MinResponse = (_, _, v, beta) =>
            {
                beta[0] = -v.Backward[0];
                beta[1] = -v.Backward[1];
            },
            Dynamics = (x, alpha, beta, c) =>
            {
                SmoothCoefficients(x, c);
                c.Drift[0] = alpha[0] + beta[0];
                c.Drift[1] = alpha[1] + beta[1];
                c.Reward += ((beta[0] * beta[0]) + (beta[1] * beta[1])) / 2;
            },
        };
    }

    /// <summary>(23), with the data that notes.md recovers: max(Δv/2 − |∇v|²/2 + f, −v) = 0.</summary>
    public static IsaacsProblem Stopping(int nodes, double diffusion = 0.5) =>
        new()
        {
            Grid = Square(nodes),
            Boundary = StoppingSolution,
            MaxStop = _ => 0,
            MinDriftCost = 1,
            Dynamics = (x, _, _, c) =>
            {
                // For u = s³ the equation has g + f, where |∇s|² is the steepness and Δs = −2.
                double s = Height(x);
                double steepness = 1 + (4 * (x[0] - 0.5) * (x[0] - 0.5));
                double g = (diffusion * 6 * s * (steepness - s)) - (4.5 * s * s * s * s * steepness);
                c.Diffusion[0] = diffusion;
                c.Diffusion[1] = diffusion;
                c.Reward = s >= 0 ? -g : g;
            },
        };

    /// <summary>The Laplacian, and f = −Δu − |∇u| + |∇u|²/2.</summary>
    private static void SmoothCoefficients(ReadOnlySpan<double> x, Coefficients c)
    {
        (double sinX, double cosX) = Math.SinCos(x[0]);
        (double sinY, double cosY) = Math.SinCos(x[1]);
        double gradientSquared = (cosX * sinY * cosX * sinY) + (sinX * cosY * sinX * cosY);
        c.Diffusion[0] = 1;
        c.Diffusion[1] = 1;
        c.Reward = (2 * sinX * sinY) - Math.Sqrt(gradientSquared) + (gradientSquared / 2);
    }

    private static Grid Square(int nodes) => new(new Axis("x", 0, 1, nodes), new Axis("y", 0, 1, nodes));
}
