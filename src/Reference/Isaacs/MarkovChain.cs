using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// The scheme as a controlled Markov chain: the end of section 3.3 of Akian and Detournay. Collecting the terms of (13)
/// to (15) by node gives
/// <code>L_h v(x) = Σᵢ upᵢ (v(x + heᵢ) − v(x)) + downᵢ (v(x − heᵢ) − v(x)) − λ v(x).</code>
/// Cross terms and discrete axes add further jumps, and a time step adds 1/Δt to λ.
/// The scheme is monotone if no rate upᵢ or downᵢ is negative. Times a short enough time step, the rates are then the
/// weights μp(y | x, a, b) of the neighbours y in (5).
/// </summary>
internal static class MarkovChain
{
    /// <summary>The rates at a node under a policy that goes on.</summary>
    public static NodeRates Rates(NodeGame game, NodePolicy policy)
    {
        Grid grid = game.Problem.Grid;
        NodeCoefficients coefficients = game.CoefficientsUnder(policy.A, policy.B);
        double[] down = new double[grid.Dimension];
        double[] up = new double[grid.Dimension];
        foreach (int i in grid.ContinuousAxes)
        {
            double h = grid.Axes[i].Step;
            double drift = coefficients.NetDrift(i, policy);
            double spread = CrossStencil.DiffusionLeft(game.Problem, coefficients, i) / h; // (15)
            if (game.IsCentral(i))
            {
                // An early policy may make a rate negative, and gets just enough diffusion to prevent that. Only the
                // matrix has it, not the residual, so it changes the path and not the solution.
                spread = Math.Max(spread, Math.Abs(drift) / 2);
                down[i] = (spread - (drift / 2)) / h; // (13)
                up[i] = (spread + (drift / 2)) / h;
            }
            else
            {
                down[i] = (spread + Math.Max(-drift, 0)) / h; // (14)
                up[i] = (spread + Math.Max(drift, 0)) / h;
            }
        }

        return new NodeRates(down, up, OtherJumps(game, coefficients), DiscountRate(game, coefficients));
    }

    /// <summary>
    /// Whether (13) gives no negative rate under a policy: |bᵢ| h ≤ 2aᵢᵢ on every axis, up to rounding.
    /// </summary>
    public static bool IsCentralMonotone(NodeGame game, NodePolicy policy)
    {
        Grid grid = game.Problem.Grid;
        NodeCoefficients coefficients = game.CoefficientsUnder(policy.A, policy.B);
        for (int i = 0; i < grid.Dimension; i++)
        {
            double drift = coefficients.NetDrift(i, policy);
            double diffusion = CrossStencil.DiffusionLeft(game.Problem, coefficients, i);
            if (game.IsCentral(i) && Math.Abs(drift) * grid.Axes[i].Step > 2 * Peclet.Limit * diffusion)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// F(v; x) of (5), which is v(x) plus the time step times the left side of (17), or a payment for stopping. The
    /// paper's time step is ch². Here each node has its own, the inverse of <see cref="GreatestTotalRate"/>, so that no
    /// control has a negative probability of staying. The fixed point is the same. Only the sweeps use this F; all
    /// residuals keep ch², as in <see cref="NodeGame.Residual"/>.
    /// </summary>
    public static double SweepValue(NodeGame game)
    {
        double rate = GreatestTotalRate(game);
        if (rate is not > 0)
        {
            // Nothing moves and nothing is discounted, so any time step will do.
            rate = 1 / game.Problem.Grid.Step;
        }

        double goingOn = game.Value + (game.Equation(game.Best()) / rate);
        return Math.Clamp(goingOn, game.MaxStop, game.MinStop);
    }

    /// <summary>At least λ + Σᵢ (upᵢ + downᵢ), whatever the players choose.</summary>
    private static double GreatestTotalRate(NodeGame game)
    {
        double greatest = 0;
        foreach (double[] a in game.MaxControls())
        {
            foreach (double[] b in game.MinControls(a))
            {
                greatest = Math.Max(greatest, TotalRateBound(game, game.CoefficientsUnder(a, b)));
            }
        }

        return greatest;
    }

    private static double TotalRateBound(NodeGame game, NodeCoefficients coefficients)
    {
        IsaacsProblem problem = game.Problem;
        double jumps = OtherJumps(game, coefficients).Sum(jump => jump.Rate);
        foreach (int i in problem.Grid.ContinuousAxes)
        {
            double h = problem.Grid.Axes[i].Step;
            double steepest = Math.Max(Math.Abs(game.Differences.Forward[i]), Math.Abs(game.Differences.Backward[i]));
            double largestAlpha = problem.MaxDriftRadius;
            double largestBeta = steepest / problem.MinDriftCost;
            double spread = 2 * CrossStencil.DiffusionLeft(problem, coefficients, i) / h;
            jumps += (spread + Math.Abs(coefficients.Drift[i]) + largestAlpha + largestBeta) / h;
        }

        return DiscountRate(game, coefficients) + jumps;
    }

    private static List<Jump> OtherJumps(NodeGame game, NodeCoefficients coefficients) =>
        [.. CrossStencil.Diagonals(game.Problem, game.Node, coefficients), .. game.RegimeJumps];

    private static double DiscountRate(NodeGame game, NodeCoefficients coefficients) =>
        coefficients.DiscountRate + (game.TimeStep is null ? 0 : 1 / game.TimeStep.Length);

    /// <summary>The rates of jumping to the neighbour below and above on each axis, the other jumps, and λ.</summary>
    internal sealed record NodeRates(double[] Down, double[] Up, List<Jump> Others, double DiscountRate);
}
