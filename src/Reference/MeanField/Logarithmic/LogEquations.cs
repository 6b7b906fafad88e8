namespace StochasticGames.Reference.MeanField;

/// <summary>The agents that jump from a node to one side during time step T.</summary>
internal readonly record struct Flow(int T, int Node, int Side);

/// <summary>A Fokker–Planck equation, or a sum of them: what leaves some nodes equals what enters them.</summary>
/// <param name="Leaving">The flows out.</param>
/// <param name="Entering">The flows in, from other unknown densities.</param>
/// <param name="LogSource">The logarithm of what else flows in.</param>
internal sealed record Balance(List<Flow> Leaving, List<Flow> Entering, double LogSource);

/// <summary>The equations of <see cref="Scheme"/> at a state in u and ℓ.</summary>
/// <remarks>
/// <para>
/// A flow is its rate, ε/h² + qⱼ/h, times the density where it starts. Each Fokker–Planck equation is divided by its
/// <i>gross flow</i>, the sum of all its terms' sizes, so that it weighs as much in a wall as in the crowd.
/// </para>
/// <para>
/// An ergodic game may be given a <i>renewal</i> rate ρ, at which agents are replaced by new ones, anywhere alike. That
/// adds ρu to the HJB equation, and ρ(m − the uniform density) to the other.
/// </para>
/// </remarks>
internal sealed class LogEquations
{
    /// <summary>As a side: the flow into the next time step, or that of the agents who are replaced.</summary>
    public const int Onwards = -1;

    private readonly double renewal;
    private readonly double[][] hjbResiduals;

    public LogEquations(Scheme game, LogState state, double renewal)
    {
        this.renewal = renewal;
        Game = game;
        At = state;
        Plain = state.ToState(game);
        Policies = game.BestPolicies(Plain);
        hjbResiduals = game.Residuals(Plain).U;
    }

    public Scheme Game { get; }

    public LogState At { get; }

    /// <summary>The same state with m for ℓ.</summary>
    public State Plain { get; }

    public Policy[] Policies { get; }

    /// <summary>The rate of the flow <see cref="Onwards"/>.</summary>
    private double Turnover => Game.InverseTimeStep + renewal;

    public double HjbResidual(int t, int i) => hjbResiduals[t][i] + (renewal * At.U[t][i]);

    public double Rate(Flow flow)
    {
        if (flow.Side == Onwards)
        {
            return Turnover;
        }

        double h = Game.Torus.Sides[flow.Node][flow.Side].H;
        return ((Game.Viscosity / h) + Policies[flow.T][flow.Node][flow.Side]) / h;
    }

    public Balance BalanceOf(int t, int i)
    {
        Balance across = BalanceOf(t, [i]);
        across.Leaving.Add(new Flow(t, i, Onwards));
        if (t > 0)
        {
            across.Entering.Add(new Flow(t - 1, i, Onwards));
            return across;
        }

        double share = Game.IsErgodic ? 1 : Game.InitialDensity[i] / Game.Torus.UniformDensity;
        return across with { LogSource = Math.Log(Turnover) + Math.Log(share) };
    }

    /// <summary>The flows across the edge of some nodes. Those within cancel exactly, and are left out.</summary>
    public Balance BalanceOf(int t, HashSet<int> nodes)
    {
        Game.Cancellation.ThrowIfCancellationRequested();
        var balance = new Balance(Leaving: [], Entering: [], LogSource: double.NegativeInfinity);
        foreach (int i in nodes)
        {
            foreach ((int j, Side side) in Game.Torus.Sides[i].Index())
            {
                if (!nodes.Contains(side.Neighbour))
                {
                    balance.Leaving.Add(new Flow(t, i, j));
                    balance.Entering.Add(new Flow(t, side.Neighbour, Torus.Opposite(j)));
                }
            }
        }

        return balance;
    }

    /// <summary>
    /// Each flow with its density over the gross flow, which is negative if it enters; and the source over the same.
    /// </summary>
    public (List<(Flow Flow, double Density)> Flows, double Source) Scaled(Balance balance)
    {
        // Densities are taken relative to the highest, since all of them may underflow.
        double level = Math.Max(balance.Leaving.Concat(balance.Entering).Max(LevelOf), balance.LogSource);
        double source = Math.Exp(balance.LogSource - level);
        double gross = source + balance.Leaving.Concat(balance.Entering).Sum(flow => Rate(flow) * Density(flow));
        List<(Flow, double)> flows =
        [
            .. balance.Leaving.Select(flow => (flow, Density(flow) / gross)),
            .. balance.Entering.Select(flow => (flow, -Density(flow) / gross)),
        ];
        return (flows, source / gross);

        double LevelOf(Flow flow) => At.L[flow.T][flow.Node];
        double Density(Flow flow) => Math.Exp(LevelOf(flow) - level);
    }

    /// <summary>The net outflow as a share of the gross flow.</summary>
    public double Residual(Balance balance)
    {
        (List<(Flow Flow, double Density)> flows, double source) = Scaled(balance);
        return flows.Sum(term => term.Density * Rate(term.Flow)) - source;
    }
}
