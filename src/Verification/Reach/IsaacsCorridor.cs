using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// A line with a prize at its far end and a random toll in each cell, without diffusion or discount. Walking the whole
/// way pays. A player who may also rest, for nothing, sees that only once the next node walks. So policy iteration
/// from rest gains one node in each round.
/// </summary>
internal sealed class IsaacsCorridor
{
    private const double Rest = 0;
    private const double Walk = 1;
    private const double LeastToll = 0.5;

    private readonly Grid grid;
    private readonly double[] tolls;

    /// <summary>1 if the prize is MAX's, and −1 if it is MIN's.</summary>
    private readonly int sign;

    private IsaacsCorridor(int length, int sign, ControlSet controls, Noise noise)
    {
        this.sign = sign;
        grid = Boxes.Walled(length + 2);
        tolls = noise.Vector(grid.Count, LeastToll, 1);

        // No toll is above 1, so this prize outweighs them all.
        Values = new double[grid.Count];
        Values[^1] = sign * (length + 1);
        for (int node = length; node > 0; node--)
        {
            Values[node] = Values[node + 1] - (sign * tolls[node]);
        }

        Problem = new IsaacsProblem
        {
            Grid = grid,
            Dynamics = Dynamics,
            Boundary = x => Values[Boxes.NearestNode(grid, x)],
            MaxControls = sign > 0 ? controls : ControlSet.None,
            MinControls = sign < 0 ? controls : ControlSet.None,
        };
    }

    public IsaacsProblem Problem { get; }

    public double[] Values { get; }

    private static ControlSet RestOrWalk => ControlSet.Of("pace", Rest, Walk);

    public static IsaacsCorridor WithoutChoice(int length, Noise noise) => new(length, sign: 1, ControlSet.None, noise);

    public static IsaacsCorridor OfMax(int length, Noise noise) => new(length, sign: 1, RestOrWalk, noise);

    public static IsaacsCorridor OfMin(int length, Noise noise) => new(length, sign: -1, RestOrWalk, noise);

    private void Dynamics(ReadOnlySpan<double> x, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Coefficients c)
    {
        ReadOnlySpan<double> pace = sign > 0 ? a : b;
        if (pace is [Rest])
        {
            // The equation is −v = 0.
            c.DiscountRate = 1;
            return;
        }

        c.Drift[0] = grid.Axes[0].Step;
        c.Reward = -sign * tolls[Boxes.NearestNode(grid, x)];
    }
}
