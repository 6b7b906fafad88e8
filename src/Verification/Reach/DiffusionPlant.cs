using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Verification.Oracles;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// An <see cref="IsaacsPlant"/> for any ends, cross terms, regimes and time steps. The solution of each slice is a
/// random v times a random factor. Each control but MAX's planted one has a regret, or, if it leads out at a
/// constrained end, a bonus that must not be taken.
/// </summary>
internal sealed class DiffusionPlant
{
    /// <summary>About the rate of jumping along one axis, so that play is short.</summary>
    private const double DiscountRate = 2;

    /// <summary>Small enough beside diffusions of 0.8 that four cross terms leave each axis some.</summary>
    private const double LargestCross = 0.3;

    private const double TimeStep = 0.5;
    private const double LeastRegret = 0.1;

    private readonly Grid grid;
    private readonly Noise noise;
    private readonly double[] shape;
    private readonly IsaacsProblem frame;

    /// <param name="grid">The nodes.</param>
    /// <param name="controls">How many MAX has.</param>
    /// <param name="steps">0 for a stationary equation.</param>
    /// <param name="noise">The data.</param>
    public DiffusionPlant(Grid grid, int controls, int steps, Noise noise)
    {
        this.grid = grid;
        this.noise = noise;
        shape = noise.For("values").Vector(grid.Count, 1, 2);
        frame = new IsaacsProblem
        {
            Grid = grid,
            Dynamics = (_, _, _, _) => { },
            MaxControls = controls > 1 ? Numbered.Controls("a", controls) : ControlSet.None,
            CorrelatedAxes =
            [
                .. from i in grid.ContinuousAxes from j in grid.ContinuousAxes where i < j select new AxisPair(i, j),
            ],
            JumpRates = FillRates,
            Horizon = steps > 0 ? new TimeHorizon(steps * TimeStep, steps, x => Value(grid.Nearest(x), steps)) : null,
        };
        Problem = At(0) with { AtTime = steps > 0 ? At : null };
    }

    public IsaacsProblem Problem { get; }

    /// <summary>At time 0.</summary>
    public double[] Values => [.. Enumerable.Range(0, grid.Count).Select(node => Value(node, slice: 0))];

    private double Value(int node, int slice) => shape[node] * noise.For(slice).Between(0.5, 1);

    private IsaacsProblem At(double t)
    {
        int slice = (int)Math.Round(t / TimeStep);
        return frame with
        {
            Boundary = x => Value(grid.Nearest(x), slice),
            Dynamics = (x, a, _, c) => Dynamics(grid.Nearest(x), slice, a.IsEmpty ? 0 : (int)a[0], c),
        };
    }

    private void FillRates(ReadOnlySpan<double> x, int axis, int from, Span<double> rates)
    {
        Noise own = noise.For(grid.Nearest(x)).For(axis);
        for (int to = 0; to < rates.Length; to++)
        {
            rates[to] = own.For(to).Between(0, 4.0 / rates.Length);
        }
    }

    private void Dynamics(int node, int slice, int a, Coefficients c)
    {
        Noise own = noise.For(node).For(slice).For(a);
        bool isBest = a == BestPlace.Among(frame.MaxControls.Count, node + slice, noise);
        foreach (int k in grid.ContinuousAxes)
        {
            int inward = grid.Axes[k].InwardIfConstrained(grid.Axes[k][grid.Index(node, k)]);
            int direction = isBest && inward != 0 ? inward : (int)own.For(k).For(0).Sign();
            c.Diffusion[k] = inward == 0 ? own.For(k).Between(0.8, 1) : 0;
            c.Drift[k] = direction * own.For(k).For(1).Between(0.5, 0.8);
        }

        for (int p = 0; p < frame.Pairs.Length; p++)
        {
            (int i, int j) = frame.Pairs[p];
            bool bothDiffuse = c.Diffusion[i] > 0 && c.Diffusion[j] > 0;
            c.Cross[p] = bothDiffuse ? own.For(p).For(2).Between(-LargestCross, LargestCross) : 0;
        }

        c.DiscountRate = DiscountRate;
        double regret = isBest ? 0 : own.For(0).For(3).Between(LeastRegret, 1);
        c.Reward = (ChainJumps.LeadsOut(grid, node, c) ? regret : -regret) - OtherTerms(node, slice, c);
    }

    /// <summary>The equation at the planted solution, without its reward.</summary>
    private double OtherTerms(int node, int slice, Coefficients c)
    {
        double here = Value(node, slice);
        double terms = -c.DiscountRate * here;
        foreach ((int to, double rate) in ChainJumps.From(frame, node, c))
        {
            terms += rate * (Value(to, slice) - here);
        }

        return frame.Horizon is null ? terms : terms + ((Value(node, slice + 1) - here) / TimeStep);
    }
}
