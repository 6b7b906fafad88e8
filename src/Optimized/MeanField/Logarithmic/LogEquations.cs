using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.MeanField;

/// <summary>What flows out of some entries and into them, both in units of exp(Level), which may underflow.</summary>
internal readonly record struct Balance(double Level, double Out, double In)
{
    public double Gross => Out + In;

    /// <summary>The net outflow as a share of the gross flow.</summary>
    public double Residual => (Out - In) / Gross;
}

/// <summary>
/// The equations of <see cref="Scheme"/> in u and ℓ: Reference's <c>LogEquations</c>. Each Fokker–Planck row becomes a
/// <see cref="Balance"/>. The rates are tabulated once, for the residuals, the Jacobian and the tails.
/// </summary>
internal sealed class LogEquations(Scheme scheme)
{
    /// <summary>As a side: the flow into the next time step, or that of the agents who are replaced.</summary>
    public const int Onwards = -1;

    /// <summary>The sides of a node on two axes, and <see cref="Onwards"/>.</summary>
    public const int MostFlows = 5;

    private readonly int sides = scheme.Torus.Sides;
    private readonly State plainResiduals = scheme.NewState();

    /// <summary>ε/h² + qⱼ/h for each entry and side.</summary>
    private readonly double[] rates = new double[scheme.Entries * scheme.Torus.Sides];

    public Scheme Scheme => scheme;

    /// <summary>In the ergodic game, the rate at which agents are replaced by new ones, anywhere alike.</summary>
    public double Renewal { get; set; }

    /// <summary>At the peak of each of these, its own balance replaces that of the node.</summary>
    public List<Basin> Basins { get; set; } = [];

    /// <summary>Where the equations were last evaluated. All that follows holds there.</summary>
    public LogState At { get; private set; } = new(0);

    /// <summary>The same state with m for ℓ.</summary>
    public State Plain { get; private set; } = new(nodes: 0, timeSteps: 0);

    /// <summary>For each entry, the sum of the rates of the flows that leave it.</summary>
    public double[] TotalRates { get; } = new double[scheme.Entries];

    public Balance[] Balances { get; } = new Balance[scheme.Entries];

    /// <summary>HJB rows in place of u, and balances in place of ℓ.</summary>
    public LogState Residuals { get; } = new(scheme.Entries);

    /// <summary>The rate of the flow <see cref="Onwards"/>.</summary>
    private double Turnover => scheme.InverseTimeStep + Renewal;

    /// <param name="state">It must have been normalized.</param>
    public void Evaluate(LogState state)
    {
        At = state;
        Plain = state.ToState(scheme);
        scheme.Residuals(Plain, plainResiduals);
        scheme.Workers.For(scheme.Entries, Thresholds.StencilWork * scheme.Entries, (_, first, end) =>
            WriteRates(first, end)
        );
        scheme.Workers.For(scheme.Entries, Thresholds.ResidualWork * scheme.Entries, (_, first, end) =>
            WriteResiduals(first, end)
        );
        foreach (Basin basin in Basins)
        {
            // The mass, which is right, takes the place of the whole torus's balance.
            Residuals.L(basin.Peak) = basin.IsWholeTorus ? 0 : BalanceOf(basin).Residual;
        }
    }

    [MethodImpl(Kernel.Inline)]
    public int Neighbour(int entry, int side)
    {
        (int node, int t) = Math.DivRem(entry, scheme.TimeSteps);
        return (scheme.Torus.Neighbour(node, side) * scheme.TimeSteps) + t;
    }

    [MethodImpl(Kernel.Inline)]
    public double Rate(Flow flow) => flow.Side == Onwards ? Turnover : rates[(flow.Entry * sides) + flow.Side];

    /// <summary>Lists the flows into an entry from other entries.</summary>
    [MethodImpl(Kernel.Inline)]
    public ReadOnlySpan<Flow> Entering(int entry, Span<Flow> flows)
    {
        for (int side = 0; side < sides; side++)
        {
            flows[side] = new Flow(Neighbour(entry, side), Torus.Opposite(side));
        }

        flows[sides] = new Flow(entry - 1, Onwards);
        bool isFirstStep = entry % scheme.TimeSteps == 0;
        return flows[..(isFirstStep ? sides : sides + 1)];
    }

    /// <summary>The logarithm of what else flows in: the initial density, or the new agents.</summary>
    [MethodImpl(Kernel.Inline)]
    public double LogSource(int entry)
    {
        (int node, int t) = Math.DivRem(entry, scheme.TimeSteps);
        if (t > 0)
        {
            return double.NegativeInfinity;
        }

        double share = scheme.IsErgodic ? 1 : scheme.InitialDensity[node] / scheme.Data.UniformDensity;
        return Math.Log(Turnover) + Math.Log(share);
    }

    public Balance BalanceOf(Basin basin)
    {
        double level = Math.Max(HighestLevel(basin.Leaving), HighestLevel(basin.Entering));
        return new Balance(level, Total(basin.Leaving, level), Total(basin.Entering, level));
    }

    [MethodImpl(Kernel.Inline)]
    private double HighestLevel(ReadOnlySpan<Flow> flows)
    {
        double level = double.NegativeInfinity;
        foreach (Flow flow in flows)
        {
            level = Math.Max(level, At.L(flow.Entry));
        }

        return level;
    }

    [MethodImpl(Kernel.Inline)]
    private double Total(ReadOnlySpan<Flow> flows, double level)
    {
        double total = 0;
        foreach (Flow flow in flows)
        {
            total += Rate(flow) * Math.Exp(At.L(flow.Entry) - level);
        }

        return total;
    }

    [MethodImpl(Kernel.Hot)]
    private void WriteRates(int first, int end)
    {
        for (int entry = first; entry < end; entry++)
        {
            double total = Turnover;
            for (int side = 0; side < sides; side++)
            {
                double inverseStep = scheme.InverseSteps[side];
                int place = (entry * sides) + side;
                rates[place] = ((scheme.Viscosity * inverseStep) + scheme.BestPolicy[place]) * inverseStep;
                total += rates[place];
            }

            TotalRates[entry] = total;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void WriteResiduals(int first, int end)
    {
        Span<Flow> flows = stackalloc Flow[MostFlows];
        for (int entry = first; entry < end; entry++)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<Flow> entering = Entering(entry, flows);
            double logSource = LogSource(entry);
            double level = Math.Max(Math.Max(At.L(entry), logSource), HighestLevel(entering));
            double outflow = TotalRates[entry] * Math.Exp(At.L(entry) - level);
            Balances[entry] = new Balance(level, outflow, Total(entering, level) + Math.Exp(logSource - level));
            Residuals.U(entry) = plainResiduals.U[entry] + (Renewal * At.U(entry));
            Residuals.L(entry) = Balances[entry].Residual;
        }
    }
}
