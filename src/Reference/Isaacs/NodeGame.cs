using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// Equation (17) of Akian and Detournay at one inner node x, for given values v:
/// <code>max over a, min over b of (L_h(v; (x, a, b)) + r(x, a, b)) = 0.</code>
/// As in (11), MAX may also be able to stop for a payment ψ(x), the φ of (23). Unlike in the paper, MIN may too, and
/// the payments need not be the boundary values. A control is a pair, (a, α) or (b, β): see <see cref="NodePolicy"/>.
/// Of equally good controls the first is taken, and a player stops only if that is strictly better.
/// <para>
/// At a constrained end, MIN has only the replies that do not lead out, and MAX only the controls that leave MIN one.
/// </para>
/// </summary>
internal sealed class NodeGame
{
    private readonly double scale;
    private readonly double[] x;
    private readonly double[] v;
    private readonly Confinement ends;
    private readonly CancellationToken cancellation;

    public NodeGame(
        IsaacsProblem problem,
        ImplicitStep? timeStep,
        double scale,
        int node,
        double[] v,
        CancellationToken cancellation = default
    )
    {
        cancellation.ThrowIfCancellationRequested();
        this.cancellation = cancellation;
        this.scale = scale;
        this.v = v;
        Problem = problem;
        TimeStep = timeStep;
        Node = node;
        x = problem.Grid.Point(node);
        ends = new Confinement(problem);
        ends.Enter(x);
        Differences = new NodeDifferences(problem.Grid, IsCentral, node, v);
        RegimeJumps = Regimes.JumpsFrom(problem, node, x);
        (MaxStop, MinStop) = problem.Obstacles(x);
    }

    public IsaacsProblem Problem { get; }

    /// <summary>Null for a stationary equation.</summary>
    public ImplicitStep? TimeStep { get; }

    public int Node { get; }

    public List<Jump> RegimeJumps { get; }

    /// <summary>Whether the node lies at a constrained end.</summary>
    public bool IsConfined => ends.IsActive;

    public NodeDifferences Differences { get; }

    /// <summary>ψ(x), the payment if MAX stops; −∞ if MAX cannot.</summary>
    public double MaxStop { get; }

    /// <summary>The payment if MIN stops; +∞ if MIN cannot.</summary>
    public double MinStop { get; }

    /// <summary>v(x).</summary>
    public double Value => Differences.Value;

    /// <summary>Whether axis i has the differences (13). At a constrained end there is only one side.</summary>
    public bool IsCentral(int i) => Problem.Scheme == Scheme.Central && ends.Inward(i) == 0;

    /// <summary>L_h(v; (x, a, b)) + r(x, a, b), for the policy's controls, as if nobody stopped.</summary>
    public double Equation(NodePolicy policy)
    {
        NodeCoefficients coefficients = CoefficientsUnder(policy.A, policy.B);
        double secondOrder = 0;
        for (int i = 0; i < x.Length; i++)
        {
            secondOrder += CrossStencil.DiffusionLeft(Problem, coefficients, i) * Differences.Second[i];
        }

        secondOrder += Jump.Gain(CrossStencil.Diagonals(Problem, Node, coefficients), v, Node);
        double firstOrder = DriftControlsFor(coefficients).Payoff(policy.Alpha, policy.Beta);
        double switching = Jump.Gain(RegimeJumps, v, Node);
        double inTime = TimeStep is null ? 0 : (TimeStep.Later[Node] - Value) / TimeStep.Length;
        return secondOrder
            + firstOrder
            + switching
            + inTime
            - (coefficients.DiscountRate * Value)
            + coefficients.Reward;
    }

    /// <summary>F(v; x, a, b) − v(x). As in section 3.3, ch² multiplies the equation but not ψ − v.</summary>
    public double Residual(NodePolicy policy)
    {
        if (policy.MaxStops)
        {
            return MaxStop - Value;
        }

        if (policy.MinStops)
        {
            return MinStop - Value;
        }

        return scale * Equation(policy);
    }

    /// <summary>The argmin of (6): MAX's part of the policy, with MIN's best reply to it.</summary>
    public NodePolicy Reply(NodePolicy policy)
    {
        NodePolicy reply = Reply(policy.A, policy.Alpha) ?? throw ends.Refusal(x);
        return reply with { MaxStops = policy.MaxStops };
    }

    /// <summary>The argmax of (5): MAX's best choice, with MIN's best reply to it.</summary>
    /// <exception cref="InvalidInputException">Every control leads out at a constrained end.</exception>
    public NodePolicy Best()
    {
        NodePolicy? best = null;
        double greatest = double.NegativeInfinity;
        foreach (double[] a in MaxControls())
        {
            if (Reply(a, BestAlpha(a)) is not { } candidate)
            {
                continue;
            }

            double payoff = Equation(candidate);
            if (best is null || payoff > greatest)
            {
                best = candidate;
                greatest = payoff;
            }
        }

        if (best is null)
        {
            throw ends.Refusal(x);
        }

        return best with
        {
            MaxStops = MaxStop - Value > Residual(best),
        };
    }

    /// <summary>A(x): the controls among which MAX chooses.</summary>
    public List<double[]> MaxControls() => Controls(Problem.MaxControls, Problem.MaxResponse, seen: []);

    /// <summary>B(x, a): the controls among which MIN chooses.</summary>
    public List<double[]> MinControls(double[] a) => Controls(Problem.MinControls, Problem.MinResponse, seen: a);

    public NodeCoefficients CoefficientsUnder(double[] a, double[] b)
    {
        cancellation.ThrowIfCancellationRequested();
        return NodeCoefficients.At(Problem, x, a, b);
    }

    /// <summary>MIN's best reply if MAX goes on with a and α; null if every reply leads out.</summary>
    private NodePolicy? Reply(double[] a, double[] alpha)
    {
        NodePolicy? best = null;
        double least = double.PositiveInfinity;
        foreach (double[] b in MinControls(a))
        {
            double[] beta = DriftControlsFor(CoefficientsUnder(a, b)).BestBeta(alpha);
            var candidate = new NodePolicy(a, alpha, b, beta);
            if (LeadsOut(candidate))
            {
                continue;
            }

            double payoff = Equation(candidate);
            if (best is null || payoff < least)
            {
                best = candidate;
                least = payoff;
            }
        }

        return best is null ? null : best with { MinStops = MinStop - Value < scale * least };
    }

    private bool LeadsOut(NodePolicy policy)
    {
        if (!ends.IsActive)
        {
            return false;
        }

        NodeCoefficients coefficients = CoefficientsUnder(policy.A, policy.B);
        for (int i = 0; i < x.Length; i++)
        {
            if (
                !ends.AllowsDiffusion(i, coefficients.Diffusion[i])
                || !ends.AllowsDrift(i, coefficients.NetDrift(i, policy))
            )
            {
                return true;
            }
        }

        return false;
    }

    private double[] BestAlpha(double[] a)
    {
        if (Problem.MaxDriftRadius == 0)
        {
            return new double[x.Length];
        }

        // A problem in which MAX adds a drift is refused unless MIN has only one control.
        double[] b = Problem.MinControls[0].ToArray();
        return DriftControlsFor(CoefficientsUnder(a, b)).BestAlpha();
    }

    private DriftControls DriftControlsFor(NodeCoefficients coefficients) =>
        new(
            coefficients.Drift,
            Differences.Forward,
            Differences.Backward,
            Problem.MaxDriftRadius,
            Problem.MinDriftCost,
            ends
        );

    /// <summary>The one control that the player's response rule gives, or without a rule all that are listed.</summary>
    private List<double[]> Controls(ControlSet listed, ResponseRule? rule, double[] seen)
    {
        if (rule is not null)
        {
            double[] control = new double[listed.Names.Length];
            rule(
                x,
                seen,
                new Differences(Value, Differences.Forward, Differences.Backward, Differences.Second),
                control
            );
            return [control];
        }

        List<double[]> controls = [];
        for (int index = 0; index < listed.Count; index++)
        {
            controls.Add(listed[index].ToArray());
        }

        return controls;
    }
}
