using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// A line with a prize at its far end and a random toll in each cell. Resting is free, and walking the whole way pays,
/// but a node sees that only once the next one walks. So policy iteration from rest gains one node in each round.
/// </summary>
internal sealed class ControlCorridor : IControlPlant
{
    private const int Rest = 0;
    private const int Walk = 1;
    private const double LeastToll = 0.5;

    /// <summary>
    /// No toll is above 1, so this prize outweighs them all, even at the discount 1/e of the whole way.
    /// </summary>
    private const double PrizePerCell = 4;

    private readonly Grid grid;
    private readonly double[] tolls;
    private readonly double beta;

    public ControlCorridor(int length, Noise noise)
    {
        grid = Boxes.Walled(length + 2);
        tolls = noise.Vector(grid.Count, LeastToll, 1);
        beta = Math.Exp(-1.0 / length);

        Values = new double[grid.Count];
        Values[^1] = -PrizePerCell * length;
        for (int node = length; node > 0; node--)
        {
            Values[node] = CostOfStep(node, Walk, Values);
        }

        Problem = new InfiniteHorizonProblem
        {
            Grid = grid,
            Controls = ControlSet.Of("pace", Rest, Walk),
            Dynamics = (_, pace, rate) => rate[0] = pace[0] * grid.Axes[0].Step,
            Cost = (x, pace) => pace[0] * tolls[Boxes.NearestNode(grid, x)],
            DiscountRate = 1.0 / length,
            TimeStep = 1,
            Boundary = x => Values[Boxes.NearestNode(grid, x)],
        };
    }

    public ControlProblem Problem { get; }

    public double[] Values { get; }

    public double[] FixedPoint => Values;

    public int? BestControl(int node) => grid.IsBoundary(node) ? null : Walk;

    public double CostOfStep(int node, int control, double[] v) =>
        control == Rest ? beta * v[node] : tolls[node] + (beta * v[node + 1]);
}
