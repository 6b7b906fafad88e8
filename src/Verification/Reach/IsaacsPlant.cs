using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// An Isaacs equation whose discrete solution is a random v. The reward cancels all other terms at v, and then charges
/// each player a regret for any control but the planted one. So the max-min is 0, and only those controls attain it.
/// </summary>
internal sealed class IsaacsPlant
{
    /// <summary>
    /// With the drifts below, central differences stay monotone. Up to 1, h² alone scales a residual.
    /// </summary>
    private const double LeastDiffusion = 0.8;

    private const double LeastDrift = 0.5;
    private const double MostDrift = 0.8;

    /// <summary>About the rate of jumping along one axis, so that play is short and sweeps converge quickly.</summary>
    private const double LeastDiscountRate = 2;

    /// <summary>Too small to turn a drift round, so the upwind side is that of the given drift.</summary>
    private const double DriftRadius = 0.1;

    /// <summary>So large that turning a drift round would cost MIN more than any slope of v returns.</summary>
    private const double DriftCost = 16.3;

    private const double LeastRegret = 0.1;

    private readonly Grid grid;
    private readonly IsaacsForm form;
    private readonly Noise coefficients;
    private readonly Noise discounts;
    private readonly Noise regrets;
    private readonly Noise places;

    /// <param name="grid">The nodes.</param>
    /// <param name="form">What the players can do.</param>
    /// <param name="maxControls">How many controls MAX has, if they are listed.</param>
    /// <param name="minControls">The same for MIN.</param>
    /// <param name="noise">The data.</param>
    public IsaacsPlant(Grid grid, IsaacsForm form, int maxControls, int minControls, Noise noise)
    {
        this.grid = grid;
        this.form = form;
        coefficients = noise.For("coefficients");
        discounts = noise.For("discounts");
        regrets = noise.For("regrets");
        places = noise.For("places");
        Values = noise.For("values").Vector(grid.Count, 1, 2);

        var plain = new IsaacsProblem
        {
            Grid = grid,
            Dynamics = Dynamics,
            Boundary = x => Values[Boxes.NearestNode(grid, x)],
            Scheme = form == IsaacsForm.CentralDrifts ? Scheme.Central : Scheme.Upwind,
        };
        Problem = form switch
        {
            IsaacsForm.ListedControls => plain with
            {
                MaxControls = Numbered.Controls("a", maxControls),
                MinControls = Numbered.Controls("b", minControls),
            },
            IsaacsForm.Stopping => plain with
            {
                MaxStop = x => MaxStop(Boxes.NearestNode(grid, x)),
                MinStop = x => MinStop(Boxes.NearestNode(grid, x)),
            },
            _ => plain with { MaxDriftRadius = DriftRadius, MinDriftCost = DriftCost },
        };
    }

    public IsaacsProblem Problem { get; }

    public double[] Values { get; }

    public int BestOfMax(int node) => BestPlace.Among(Problem.MaxControls.Count, node, places);

    /// <summary>MIN's best reply. It depends on MAX's control, which MIN sees.</summary>
    public int BestOfMin(int node, int a)
    {
        int turn = a == BestOfMax(node) ? node : node + 1;
        return BestPlace.Among(Problem.MinControls.Count, turn, places);
    }

    /// <summary>1 where MAX stops, −1 where MIN does, and 0 elsewhere.</summary>
    public int Stop(int node) => form == IsaacsForm.Stopping ? places.For(node).Below(3) - 1 : 0;

    /// <summary>
    /// The residuals of v + shift. No difference changes, so the equation falls by λ times the shift.
    /// </summary>
    public double[] ResidualsAbove(double shift)
    {
        double scale = grid.Step * grid.Step;
        double[] residuals = new double[grid.Count];
        for (int node = 0; node < grid.Count; node++)
        {
            if (grid.IsBoundary(node))
            {
                continue;
            }

            residuals[node] = scale * (GainOfGoingOn(node) - (DiscountRate(node) * shift));
            if (form == IsaacsForm.Stopping)
            {
                double value = Values[node] + shift;
                residuals[node] = Math.Clamp(residuals[node], MaxStop(node) - value, MinStop(node) - value);
            }
        }

        return residuals;
    }

    private void Dynamics(ReadOnlySpan<double> x, ReadOnlySpan<double> max, ReadOnlySpan<double> min, Coefficients c)
    {
        int node = Boxes.NearestNode(grid, x, margin: 1);
        int a = max.IsEmpty ? 0 : (int)max[0];
        int b = min.IsEmpty ? 0 : (int)min[0];
        Noise own = coefficients.For(node).For(a).For(b);

        c.DiscountRate = DiscountRate(node);
        double terms = -c.DiscountRate * Values[node];
        double squaredSlope = 0;
        for (int k = 0; k < x.Length; k++)
        {
            Noise ofAxis = own.For(k);
            c.Diffusion[k] = ofAxis.Between(LeastDiffusion, 1);
            c.Drift[k] = ofAxis.For(0).Sign() * ofAxis.For(1).Between(LeastDrift, MostDrift);

            double h = grid.Axes[k].Step;
            double forward = (Values[node + grid.Strides[k]] - Values[node]) / h;
            double backward = (Values[node] - Values[node - grid.Strides[k]]) / h;
            double slope = Slope(c.Drift[k], forward, backward);
            terms += (c.Diffusion[k] * (forward - backward) / h) + (c.Drift[k] * slope);
            squaredSlope += slope * slope;
        }

        if (form is IsaacsForm.UpwindDrifts or IsaacsForm.CentralDrifts)
        {
            // The max over |α| ≤ R of α·p, and the min over β of β·p + c|β|²/2.
            terms += (DriftRadius * Math.Sqrt(squaredSlope)) - (squaredSlope / (2 * DriftCost));
        }

        double regretOfMax = a == BestOfMax(node) ? 0 : Regret(node, a);
        double regretOfMin = b == BestOfMin(node, a) ? 0 : Regret(node, b);
        c.Reward = GainOfGoingOn(node) - terms - regretOfMax + regretOfMin;
    }

    private double Slope(double drift, double forward, double backward)
    {
        if (form == IsaacsForm.CentralDrifts)
        {
            return (forward + backward) / 2;
        }

        return drift > 0 ? forward : backward;
    }

    private double DiscountRate(int node) => discounts.For(node).Between(LeastDiscountRate, 2 * LeastDiscountRate);

    private double Regret(int node, int control) => regrets.For(node).For(control).Between(LeastRegret, 1);

    /// <summary>The equation's value at v. A player who stops would lose by going on.</summary>
    private double GainOfGoingOn(int node) => -Stop(node) * Regret(node, control: 0);

    private double MaxStop(int node) => Values[node] - (Stop(node) > 0 ? 0 : Regret(node, control: 1));

    private double MinStop(int node) => Values[node] + (Stop(node) < 0 ? 0 : Regret(node, control: 1));
}
