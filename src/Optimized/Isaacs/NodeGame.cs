using System.Runtime.CompilerServices;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Equals Reference's <c>NodeGame</c>, equation (17) of Akian and Detournay, but moves from node to node without
/// allocating, so each thread has its own. A policy is a span in the order of <see cref="ControlLayout"/>. The
/// coefficients and rates are those of the last policy that was evaluated.
/// </summary>
internal sealed class NodeGame
{
    private readonly Approximation current;
    private readonly IsaacsProblem problem;
    private readonly ControlLayout layout;
    private readonly DriftControls drifts;
    private readonly CancellationToken cancellation;
    private readonly int d;
    private readonly bool isCentral;
    private readonly double[] inverseStep;
    private readonly double[] coordinatesAlongLine;
    private readonly double[] x;
    private readonly double[] forward;
    private readonly double[] backward;
    private readonly double[] second;

    /// <summary>In the order of <see cref="Coefficients.All"/>.</summary>
    private readonly double[] coefficients;

    /// <summary>The drift with both players' α and β.</summary>
    private readonly double[] netDrift;

    private readonly double[] bestSoFar;
    private readonly double[] replySoFar;
    private int origin;
    private int node;
    private double value;

    /// <summary>
    /// The greatest total rate of any policy tried at this node, with the closed-form drifts left out.
    /// </summary>
    private double greatestRate;

    public NodeGame(Approximation current)
    {
        this.current = current;
        problem = current.Problem;
        layout = new ControlLayout(problem);
        cancellation = current.Workers.Cancellation;
        d = current.Grid.Dimension;
        isCentral = problem.Scheme == Scheme.Central;
        inverseStep = [.. current.Grid.Axes.Select(axis => 1 / axis.Step)];
        coordinatesAlongLine = current.Grid.Coordinates[d - 1].Value;
        x = new double[d];
        forward = new double[d];
        backward = new double[d];
        second = new double[d];
        netDrift = new double[d];
        coefficients = new double[Coefficients.Count(d)];
        Scratch = new double[layout.Count];
        bestSoFar = new double[layout.Count];
        replySoFar = new double[layout.Count];
        drifts = new DriftControls(forward, backward, problem.MaxDriftRadius, problem.MinDriftCost);
    }

    /// <summary>Room for a policy that is not kept.</summary>
    public double[] Scratch { get; }

    public double DiscountRate => coefficients[2 * d];

    private double Reward => coefficients[(2 * d) + 1];

    public void EnterLine(int lineOrigin)
    {
        origin = lineOrigin;
        for (int k = 0; k < d - 1; k++)
        {
            x[k] = current.Grid.Coordinates[k].Value[current.Lines.Index(origin, k)];
        }
    }

    /// <summary>Takes the differences of v at a node of the line: (13) or (14).</summary>
    [MethodImpl(Kernel.Hot)]
    public void Enter(int at)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] v = current.V;
        node = at;
        x[d - 1] = coordinatesAlongLine[at - origin];
        value = v[at];
        greatestRate = 0;
        for (int k = 0; k < d; k++)
        {
            int stride = current.Lines.Strides[k];
            double up = (v.At(at + stride) - value) * inverseStep[k];
            double down = (value - v.At(at - stride)) * inverseStep[k];
            second[k] = (up - down) * inverseStep[k];
            forward[k] = isCentral ? (up + down) / 2 : up;
            backward[k] = isCentral ? (up + down) / 2 : down;
        }
    }

    /// <summary>L_h v + r under a policy that goes on.</summary>
    public double Equation(ReadOnlySpan<double> policy)
    {
        Load(policy);
        return Payoff(policy);
    }

    /// <summary>Replaces MIN's part of a policy by its best reply, and returns the equation's value.</summary>
    public double Reply(Span<double> policy) => Reply(policy, choosesAlpha: false);

    /// <summary>Writes the max-min policy, and returns the equation's value.</summary>
    [MethodImpl(Kernel.Hot)]
    public double Best(Span<double> policy)
    {
        if (TryWithoutSearch(problem.MaxControls, problem.MaxResponse, seen: [], policy[..layout.AlphaStart]))
        {
            return Reply(policy, choosesAlpha: true);
        }

        double best = double.NegativeInfinity;
        for (int index = 0; index < problem.MaxControls.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            problem.MaxControls[index].CopyTo(policy);
            double payoff = Reply(policy, choosesAlpha: true);
            if (payoff > best || index == 0)
            {
                best = payoff;
                policy.CopyTo(bestSoFar);
            }
        }

        bestSoFar.CopyTo(policy);
        return Equation(policy);
    }

    /// <summary>
    /// The rates of jumping to the two neighbours along an axis. Upwind, they equal diffusion/h² + w∓/h for the net
    /// drift w. The central scheme's are diffusion/h² ∓ w/2h, with more diffusion where one would be negative.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public (double Down, double Up) Rates(int k)
    {
        double diffusive = Diffusion(k) * inverseStep[k];
        double half = netDrift[k] / 2;
        double spread = isCentral ? double.MaxNative(diffusive, Math.Abs(half)) : diffusive + Math.Abs(half);
        return ((spread - half) * inverseStep[k], (spread + half) * inverseStep[k]);
    }

    /// <summary>
    /// F(v; x) in the form (5), with a time step that leaves no control a negative probability of staying.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public double Step()
    {
        double equation = Best(Scratch);
        double rate = greatestRate;
        for (int k = 0; k < d; k++)
        {
            double greatestBeta = Math.Max(Math.Abs(forward[k]), Math.Abs(backward[k])) / problem.MinDriftCost;
            rate += (problem.MaxDriftRadius + greatestBeta) * inverseStep[k];
        }

        double goingOn = value + (equation / (rate > 0 ? rate : inverseStep.Max()));
        return Math.Clamp(goingOn, current.MaxStop[node], current.MinStop[node]);
    }

    /// <summary>Whether central differences are monotone under the policy last evaluated.</summary>
    public bool IsMonotone()
    {
        for (int k = 0; k < d; k++)
        {
            if (Math.Abs(netDrift[k]) > 2 * Peclet.Limit * Diffusion(k) * inverseStep[k])
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Kernel.Inline)]
    private double Diffusion(int k) => coefficients[k];

    [MethodImpl(Kernel.Inline)]
    private double Drift(int k) => coefficients[d + k];

    /// <summary>Writes the player's control if it has a closed form, or is the only one.</summary>
    private bool TryWithoutSearch(
        ControlSet controls,
        ResponseRule? rule,
        ReadOnlySpan<double> seen,
        Span<double> control
    )
    {
        controls[0].CopyTo(control);
        rule?.Invoke(x, seen, new Differences(value, forward, backward, second), control);
        return rule is not null || controls.Count == 1;
    }

    [MethodImpl(Kernel.Hot)]
    private double Reply(Span<double> policy, bool choosesAlpha)
    {
        Span<double> b = policy[layout.BStart..layout.BetaStart];
        if (TryWithoutSearch(problem.MinControls, problem.MinResponse, policy[..layout.AlphaStart], b))
        {
            return WithClosedForms(policy, choosesAlpha);
        }

        double best = double.PositiveInfinity;
        for (int index = 0; index < problem.MinControls.Count; index++)
        {
            problem.MinControls[index].CopyTo(b);
            double payoff = WithClosedForms(policy, choosesAlpha);
            if (payoff < best || index == 0)
            {
                best = payoff;
                policy.CopyTo(replySoFar);
            }
        }

        replySoFar.CopyTo(policy);

        // The rates must be the winner's. MAX's own search evaluates its winner again anyway.
        bool isWithinSearchOfMax = choosesAlpha && problem.MaxControls.Count > 1 && problem.MaxResponse is null;
        return isWithinSearchOfMax ? best : Equation(policy);
    }

    /// <summary>Fills in β, and α if asked, and returns the equation's value.</summary>
    [MethodImpl(Kernel.Inline)]
    private double WithClosedForms(Span<double> policy, bool choosesAlpha)
    {
        Load(policy);
        if (choosesAlpha)
        {
            drifts.Best(coefficients.AsSpan(d, d), policy.Slice(layout.AlphaStart, d));
        }

        double rate = DiscountRate;
        for (int k = 0; k < d; k++)
        {
            policy[layout.BetaStart + k] = drifts.Reply(k, Drift(k) + policy[layout.AlphaStart + k]);
            rate += ((2 * Diffusion(k) * inverseStep[k]) + Math.Abs(Drift(k))) * inverseStep[k];
        }

        greatestRate = double.MaxNative(greatestRate, rate);
        return Payoff(policy);
    }

    [MethodImpl(Kernel.Inline)]
    private double Payoff(ReadOnlySpan<double> policy)
    {
        double sum = Reward - (DiscountRate * value);
        for (int k = 0; k < d; k++)
        {
            double beta = policy[layout.BetaStart + k];
            netDrift[k] = Drift(k) + policy[layout.AlphaStart + k] + beta;
            sum += (Diffusion(k) * second[k]) + drifts.Term(k, netDrift[k], beta);
        }

        return sum;
    }

    [MethodImpl(Kernel.Inline)]
    private void Load(ReadOnlySpan<double> policy)
    {
        if (current.Tables is { } tables)
        {
            tables.Read(node, coefficients);
        }
        else
        {
            problem.Evaluate(x, policy[..layout.AlphaStart], policy[layout.BStart..layout.BetaStart], coefficients);
        }
    }
}
