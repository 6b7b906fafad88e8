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
    /// <summary>
    /// The payoff of controls that lead out at a constrained end. It is neither above nor below any other.
    /// </summary>
    private const double LeadsOut = double.NaN;

    private readonly Approximation current;
    private readonly IsaacsProblem problem;
    private readonly ControlLayout layout;
    private readonly DriftControls drifts;
    private readonly ListedSearch? listed;
    private readonly CrossStencil cross;
    private readonly AxisPair[] pairs;

    /// <summary>Null if no end is constrained.</summary>
    private readonly ConstrainedEnds? ends;

    private readonly CancellationToken cancellation;
    private readonly int d;
    private readonly bool isCentral;
    private readonly double[] inverseStep;
    private readonly double[] coordinatesAlongLine;
    private readonly double[] x;
    private readonly double[] forward;
    private readonly double[] backward;
    private readonly double[] second;

    /// <summary>As <see cref="CrossStencil"/> leaves them.</summary>
    private readonly double[] coefficients;

    /// <summary>The drift with both players' α and β.</summary>
    private readonly double[] netDrift;

    private readonly double[] bestSoFar;
    private readonly double[] replySoFar;
    private int origin;
    private int node;
    private double value;

    /// <summary>What no control changes in the equation: the terms of the regimes and of the time step.</summary>
    private double fixedTerms;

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
        coefficients = new double[problem.CoefficientCount];
        Below = new int[d];
        Above = new int[d];
        pairs = problem.Pairs;
        cross = new CrossStencil(problem);
        ends = problem.HasConstrainedEnd ? new ConstrainedEnds(problem) : null;
        Regimes = current.Grid.DiscreteAxes.Length > 0 ? new Regimes(problem) : null;
        InverseTimeStep = 1 / current.TimeStep?.Length ?? 0;
        Scratch = new double[layout.Count];
        bestSoFar = new double[layout.Count];
        replySoFar = new double[layout.Count];
        drifts = new DriftControls(forward, backward, problem.MaxDriftRadius, problem.MinDriftCost, ends?.Confinement);
        listed = ListedSearch.Suits(problem)
            ? new ListedSearch(problem, x, forward, backward, second, cancellation)
            : null;
    }

    /// <summary>Room for a policy that is not kept.</summary>
    public double[] Scratch { get; }

    /// <summary>What is added to the node's number to reach its lower neighbour along each axis.</summary>
    public int[] Below { get; }

    public int[] Above { get; }

    /// <summary>The node's jumps along discrete axes; null if there are no such axes.</summary>
    public Regimes? Regimes { get; }

    /// <summary>Whether the node lies at a constrained end.</summary>
    public bool IsConfined { get; private set; }

    /// <summary>Whether the whole line does.</summary>
    public bool IsLineConfined { get; private set; }

    /// <summary>λ, and a time step's 1/Δt.</summary>
    public double DiscountRate => coefficients[2 * d] + InverseTimeStep;

    private double InverseTimeStep { get; }

    private double Reward => coefficients[(2 * d) + 1];

    public void EnterLine(int lineOrigin)
    {
        origin = lineOrigin;
        IsLineConfined = false;
        current.Lines.OffsetsOfLine(origin, Below, Above);
        for (int k = 0; k < d - 1; k++)
        {
            x[k] = current.Grid.Coordinates[k].Value[current.Lines.Index(origin, k)];
            IsLineConfined |= ends is not null && current.Grid.Axes[k].InwardIfConstrained(x[k]) != 0;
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
        fixedTerms = current.TimeStep is { } step ? (step.Later[at] - value) * InverseTimeStep : 0;
        if (!current.Lines.IsEnclosed)
        {
            EnterOpenGrid();
        }

        for (int k = 0; k < d; k++)
        {
            double up = (v.At(at + Above[k]) - value) * inverseStep[k];
            double down = (value - v.At(at + Below[k])) * inverseStep[k];
            second[k] = (up - down) * inverseStep[k];
            forward[k] = IsCentral(k) ? (up + down) / 2 : up;
            backward[k] = IsCentral(k) ? (up + down) / 2 : down;
        }
    }

    /// <summary>L_h v + r under a policy that goes on.</summary>
    public double Equation(ReadOnlySpan<double> policy)
    {
        Load(policy);
        return Payoff(policy);
    }

    /// <summary>Replaces MIN's part of a policy by its best reply, and returns the equation's value.</summary>
    public double Reply(Span<double> policy) => Allowed(Reply(policy, choosesAlpha: false));

    /// <summary>Writes the max-min policy, and returns the equation's value.</summary>
    [MethodImpl(Kernel.Hot)]
    public double Best(Span<double> policy)
    {
        if (listed is null || IsConfined)
        {
            return Search(policy);
        }

        (int a, int b) = listed.Best(value);
        problem.MaxControls[a].CopyTo(policy);
        problem.MinControls[b].CopyTo(policy[layout.BStart..]);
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
        double spread = IsCentral(k) ? double.MaxNative(diffusive, Math.Abs(half)) : diffusive + Math.Abs(half);
        return ((spread - half) * inverseStep[k], (spread + half) * inverseStep[k]);
    }

    /// <summary>The rate of a pair's two diagonal jumps, with the sign of its cross term.</summary>
    [MethodImpl(Kernel.Inline)]
    public double DiagonalRate(int pair) => coefficients[(2 * d) + 2 + pair];

    /// <summary>What those two jumps add to the node's number.</summary>
    [MethodImpl(Kernel.Inline)]
    public (int One, int Other) DiagonalOffsets(int pair)
    {
        (int i, int j) = pairs[pair];
        return DiagonalRate(pair) >= 0
            ? (Above[i] + Above[j], Below[i] + Below[j])
            : (Above[i] + Below[j], Below[i] + Above[j]);
    }

    /// <summary>
    /// F(v; x) in the form (5), with a time step that leaves no control a negative probability of staying.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public double Step()
    {
        double equation = Search(Scratch);
        double rate = greatestRate + (Regimes?.TotalRate ?? 0);
        foreach (int k in current.Grid.ContinuousAxes)
        {
            double greatestBeta = Math.Max(Math.Abs(forward[k]), Math.Abs(backward[k])) / problem.MinDriftCost;
            rate += (problem.MaxDriftRadius + greatestBeta) * inverseStep[k];
        }

        double goingOn = value + (equation / (rate > 0 ? rate : 1 / current.Grid.Step));
        return Math.Clamp(goingOn, current.MaxStop[node], current.MinStop[node]);
    }

    /// <summary>Whether central differences are monotone under the policy last evaluated.</summary>
    public bool IsMonotone()
    {
        for (int k = 0; k < d; k++)
        {
            if (IsCentral(k) && Math.Abs(netDrift[k]) > 2 * Peclet.Limit * Diffusion(k) * inverseStep[k])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Finds the node's neighbours along the line, its regimes, and the ends at which it lies.</summary>
    [MethodImpl(Kernel.Hot)]
    private void EnterOpenGrid()
    {
        current.Lines.OffsetsAlongLine(node - origin, Below, Above);
        fixedTerms += Regimes?.Enter(node, x, current.V) ?? 0;
        IsConfined = ends is not null && ends.Enter(x);
    }

    /// <summary>At a constrained end there is only one side.</summary>
    [MethodImpl(Kernel.Inline)]
    private bool IsCentral(int k) => isCentral && !(IsConfined && ends!.Confinement.Inward(k) != 0);

    /// <summary>Passes the payoff of a finished search, and refuses a node whose controls all lead out.</summary>
    [MethodImpl(Kernel.Inline)]
    private double Allowed(double payoff)
    {
        if (IsConfined)
        {
            ends!.RequireWayToStay(x);
        }

        return payoff;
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

    /// <summary>The search for any kind of controls. It also finds <see cref="greatestRate"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    private double Search(Span<double> policy)
    {
        if (TryWithoutSearch(problem.MaxControls, problem.MaxResponse, seen: [], policy[..layout.AlphaStart]))
        {
            return Allowed(Reply(policy, choosesAlpha: true));
        }

        double best = LeadsOut;
        for (int index = 0; index < problem.MaxControls.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            problem.MaxControls[index].CopyTo(policy);
            double payoff = Reply(policy, choosesAlpha: true);
            if (payoff > best || double.IsNaN(best))
            {
                best = payoff;
                policy.CopyTo(bestSoFar);
            }
        }

        Allowed(best);
        bestSoFar.CopyTo(policy);
        return Equation(policy);
    }

    [MethodImpl(Kernel.Hot)]
    private double Reply(Span<double> policy, bool choosesAlpha)
    {
        Span<double> b = policy[layout.BStart..layout.BetaStart];
        if (TryWithoutSearch(problem.MinControls, problem.MinResponse, policy[..layout.AlphaStart], b))
        {
            return WithClosedForms(policy, choosesAlpha);
        }

        double best = LeadsOut;
        for (int index = 0; index < problem.MinControls.Count; index++)
        {
            problem.MinControls[index].CopyTo(b);
            double payoff = WithClosedForms(policy, choosesAlpha);
            if (payoff < best || double.IsNaN(best))
            {
                best = payoff;
                policy.CopyTo(replySoFar);
            }
        }

        replySoFar.CopyTo(policy);

        // The rates must be the winner's. MAX's own search evaluates its winner again anyway.
        bool isWithinSearchOfMax = choosesAlpha && problem.MaxControls.Count > 1 && problem.MaxResponse is null;
        return isWithinSearchOfMax || double.IsNaN(best) ? best : Equation(policy);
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

        for (int p = 0; p < pairs.Length; p++)
        {
            rate += 2 * Math.Abs(DiagonalRate(p));
        }

        greatestRate = double.MaxNative(greatestRate, rate);
        double payoff = Payoff(policy);
        return IsConfined && !ends!.StayInside(netDrift) ? LeadsOut : payoff;
    }

    [MethodImpl(Kernel.Inline)]
    private double Payoff(ReadOnlySpan<double> policy)
    {
        double sum = Reward - (coefficients[2 * d] * value) + fixedTerms;
        for (int k = 0; k < d; k++)
        {
            double beta = policy[layout.BetaStart + k];
            netDrift[k] = Drift(k) + policy[layout.AlphaStart + k] + beta;
            sum += (Diffusion(k) * second[k]) + drifts.Term(k, netDrift[k], beta);
        }

        for (int p = 0; p < pairs.Length; p++)
        {
            (int one, int other) = DiagonalOffsets(p);
            sum += Math.Abs(DiagonalRate(p)) * ((current.V[node + one] - value) + (current.V[node + other] - value));
        }

        return sum;
    }

    [MethodImpl(Kernel.Inline)]
    private void Load(ReadOnlySpan<double> policy)
    {
        // The tables do not have the whole diffusion, which decides whether a control leads out.
        if (current.Tables is { } tables && !IsConfined)
        {
            tables.Read(node, coefficients);
            return;
        }

        problem.Evaluate(x, policy[..layout.AlphaStart], policy[layout.BStart..layout.BetaStart], coefficients);
        if (IsConfined)
        {
            ends!.NoteDiffusion(coefficients.AsSpan(0, d));
        }

        cross.Split(coefficients);
    }
}
