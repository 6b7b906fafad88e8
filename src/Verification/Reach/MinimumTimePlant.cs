using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// The target is the first corner of the box, and every control heads for it along every axis, by less than a cell.
/// The planted control is the fastest on all axes. A step reads no later node, so one pass in the nodes' order solves
/// the scheme for W = exp(−μT). Any reply of an opponent but the planted one speeds the state up a little.
/// </summary>
internal sealed class MinimumTimePlant : IControlPlant
{
    private const double TimeStep = 0.37;

    /// <summary>μΔt. Over the longest axis W stays far from underflow, and 1 − β stays far above rounding.</summary>
    private const double DecayPerStep = 1e-3;

    /// <summary>The share of a cell that the best control crosses in a step.</summary>
    private const double LeastShare = 0.6;

    private const double MostShare = 0.95;

    /// <summary>The speed of any other control, as a share of the best one's.</summary>
    private const double LeastPace = 0.3;

    private const double MostPace = 0.8;

    /// <summary>With this, the fastest step still ends within its cell.</summary>
    private const double MostSpeedUp = 0.05;

    /// <summary>In cells: the target holds the corner, and no other node.</summary>
    private const double TargetWidth = 0.01;

    private static readonly double Beta = Math.Exp(-DecayPerStep);

    private readonly Grid grid;
    private readonly PlantedReplies replies;
    private readonly Noise shares;
    private readonly Noise paces;
    private readonly Noise places;

    public MinimumTimePlant(int[] shape, int controls, Noise noise, int replies = 1)
    {
        grid = Boxes.Walled(shape);
        this.replies = new PlantedReplies(replies, noise);
        shares = noise.For("shares");
        paces = noise.For("paces");
        places = noise.For("places");
        double mu = DecayPerStep / TimeStep;
        Problem = new MinimumTimeProblem
        {
            Grid = grid,
            Controls = Numbered.Controls("a", controls),
            Opponent = this.replies.Controls,
            Dynamics = (x, a, rate) => Velocity(x, this.replies.Pair(a), rate),
            Target = IsTarget,
            KruzhkovRate = mu,
            TimeStep = TimeStep,
        };

        double[] w = SolveInOnePass();
        Values = Array.ConvertAll(w, entry => -Math.Log(entry) / mu);
        FixedPoint = Array.ConvertAll(w, entry => 1 - entry);
    }

    public ControlProblem Problem { get; }

    public double[] Values { get; }

    public double[] FixedPoint { get; }

    public int? BestControl(int node) => node == 0 ? null : BestPlace.Among(Problem.Controls.Count, node, places);

    public int BestReply(int node, int control) => replies.Best(node, control);

    public double CostOfStep(int node, int control, double[] v) =>
        replies.PairsOf(control).Max(pair => 1 - Beta + (Beta * Interpolant.At(grid, v, Foot(node, pair))));

    /// <summary>Wᵢ = β·I[W](foot), solved for Wᵢ, which is still 0 when its own foot is read.</summary>
    private double[] SolveInOnePass()
    {
        double[] w = new double[grid.Count];
        w[0] = 1;
        for (int node = 1; node < grid.Count; node++)
        {
            double[] x = grid.Point(node);
            double[] foot = Foot(node, replies.BestPair(node, BestControl(node)!.Value));
            double ownWeight = 1;
            for (int k = 0; k < x.Length; k++)
            {
                ownWeight *= 1 - ((x[k] - foot[k]) / grid.Axes[k].Step);
            }

            w[node] = Beta * Interpolant.At(grid, w, foot) / (1 - (Beta * ownWeight));
        }

        return w;
    }

    private double[] Foot(int node, int pair)
    {
        double[] foot = grid.Point(node);
        double[] rate = new double[foot.Length];
        Velocity(foot, pair, rate);
        for (int k = 0; k < foot.Length; k++)
        {
            foot[k] += TimeStep * rate[k];
        }

        return foot;
    }

    /// <summary>The best speed along an axis depends on that coordinate alone, so the time rises along each.</summary>
    private void Velocity(ReadOnlySpan<double> x, int pair, Span<double> rate)
    {
        int node = Boxes.NearestNode(grid, x);
        int control = replies.ControlOf(pair);
        double pace = control == BestControl(node) ? 1 : paces.For(node).For(control).Between(LeastPace, MostPace);
        pace *= 1 + (MostSpeedUp * replies.Shortfall(node, pair));
        for (int k = 0; k < x.Length; k++)
        {
            Axis axis = grid.Axes[k];
            int index = Boxes.NearestIndex(axis, x[k]);
            double share = index == 0 ? 0 : shares.For(k).For(index).Between(LeastShare, MostShare);
            rate[k] = -pace * share * axis.Step / TimeStep;
        }
    }

    private bool IsTarget(ReadOnlySpan<double> x)
    {
        for (int k = 0; k < x.Length; k++)
        {
            if (x[k] > grid.Axes[k].From + (TargetWidth * grid.Axes[k].Step))
            {
                return false;
            }
        }

        return true;
    }
}
