using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// A discounted problem whose discrete solution is a random V. The cost of a step is V(x) − β·I[V](foot), plus a regret
/// for any control but the planted one. So V = TV, and only that control attains the minimum. An opponent has one
/// planted reply to each control, and any other falls short of it.
/// </summary>
internal sealed class ControlPlant : IControlPlant
{
    private const double TimeStep = 0.37;
    private const double LeastRegret = 0.1;

    /// <summary>In cells: a foot stays this far from the grid's lines, where a solver may round it to one.</summary>
    private const double Clearance = 0.1;

    private readonly Grid grid;
    private readonly ControlForm form;
    private readonly int reach;
    private readonly double beta;
    private readonly PlantedReplies replies;
    private readonly Noise moves;
    private readonly Noise regrets;
    private readonly Noise places;

    /// <param name="shape">The nodes of each axis. A confined state needs more than twice the reach.</param>
    /// <param name="form">What happens at the edge.</param>
    /// <param name="controls">How many there are.</param>
    /// <param name="reach">Each step ends in the cell that is so many away, along every axis.</param>
    /// <param name="play">The steps over which the discount falls to 1/e.</param>
    /// <param name="noise">The data.</param>
    /// <param name="replies">The opponent's controls; 1 for no opponent.</param>
    public ControlPlant(int[] shape, ControlForm form, int controls, int reach, int play, Noise noise, int replies = 1)
    {
        grid = form == ControlForm.Torus ? Boxes.Periodic(shape) : Boxes.Walled(shape);
        this.form = form;
        this.reach = reach;
        beta = Math.Exp(-1.0 / play);
        this.replies = new PlantedReplies(replies, noise);
        moves = noise.For("moves");
        regrets = noise.For("regrets");
        places = noise.For("places");
        Values = noise.For("values").Vector(grid.Count, 1, 2);
        Problem = new InfiniteHorizonProblem
        {
            Grid = grid,
            Controls = Numbered.Controls("a", controls),
            Opponent = this.replies.Controls,
            Dynamics = (x, a, rate) => Velocity(x, this.replies.Pair(a), rate),
            DynamicsAxes = form == ControlForm.Torus ? [] : null,
            Cost = (x, a) => Charge(x, this.replies.Pair(a)) / TimeStep,
            DiscountRate = 1 / (play * TimeStep),
            TimeStep = TimeStep,
            Boundary = form == ControlForm.Boundary ? x => Interpolant.At(grid, Values, x) : null,
        };
    }

    public ControlProblem Problem { get; }

    public double[] Values { get; }

    public double[] FixedPoint => Values;

    public int? BestControl(int node)
    {
        bool isGiven = form == ControlForm.Boundary && grid.IsBoundary(node);
        return isGiven ? null : BestPlace.Among(Problem.Controls.Count, node, places);
    }

    public int BestReply(int node, int control) => replies.Best(node, control);

    public double CostOfStep(int node, int control, double[] v) =>
        replies.PairsOf(control).Max(pair => CostOfPair(node, pair, v));

    private double CostOfPair(int node, int pair, double[] v)
    {
        double[] x = grid.Point(node);
        double[] foot = new double[x.Length];
        Foot(x, pair, foot);
        return Charge(x, pair) + (beta * Interpolant.At(grid, grid.Contains(foot) ? v : Values, foot));
    }

    /// <summary>Δt·g(x, a).</summary>
    private double Charge(ReadOnlySpan<double> x, int pair)
    {
        Span<double> foot = stackalloc double[x.Length];
        Foot(x, pair, foot);
        int node = Boxes.NearestNode(grid, x);
        int control = replies.ControlOf(pair);
        double regret = control == BestControl(node) ? 0 : regrets.For(node).For(control).Between(LeastRegret, 1);
        return Values[node] - (beta * Interpolant.At(grid, Values, foot)) + regret - replies.Shortfall(node, pair);
    }

    private void Foot(ReadOnlySpan<double> x, int pair, Span<double> foot)
    {
        Velocity(x, pair, foot);
        for (int k = 0; k < x.Length; k++)
        {
            foot[k] = x[k] + (TimeStep * foot[k]);
        }
    }

    private void Velocity(ReadOnlySpan<double> x, int pair, Span<double> rate)
    {
        Noise own = moves.For(form == ControlForm.Torus ? 0 : Boxes.NearestNode(grid, x)).For(pair);
        for (int k = 0; k < x.Length; k++)
        {
            Axis axis = grid.Axes[k];
            Noise ofAxis = own.For(k);
            double move = ofAxis.For(0).Sign() * (reach - ofAxis.Between(Clearance, 1 - Clearance)) * axis.Step;
            bool turnsBack = form == ControlForm.Confined && !axis.Contains(x[k] + move);
            rate[k] = (turnsBack ? -move : move) / TimeStep;
        }
    }
}
