using StochasticGames.Grids;
using StochasticGames.Reference.Multigrid;

namespace StochasticGames.Reference.Control;

/// <summary>
/// The operator T of Alla, Falcone and Kalise (section 4), the right-hand side of (2.7) and (2.12): (TV)ᵢ is the least
/// value of node i's options. An <see cref="Option"/> is the term in braces for one control. A node whose value is
/// given, in the target or on the boundary, has a single option, which pays that value.
/// <para>
/// The paper has no opponent. With one, a node's options come in <i>plans</i>: one control, with an option for each
/// reply. (TV)ᵢ is then the least, over the plans, of the greatest value in each.
/// </para>
/// </summary>
/// <remarks>Once the token is cancelled, a loop over <see cref="Nodes"/> throws.</remarks>
internal sealed class Bellman
{
    /// <summary>Relative: what rounding can make of a tie.</summary>
    private const double Tie = 1e-14;

    /// <summary>An option takes about this much memory, and <see cref="BytesPerCorner"/> for each corner.</summary>
    private const double BytesPerOption = 80;

    private const int BytesPerCorner = 16;

    public Bellman(Scheme scheme, CancellationToken cancellation)
    {
        Scheme = scheme;
        Cancellation = cancellation;
        scheme.Grid.RequireMemory(
            scheme.ControlCount * (BytesPerOption + (BytesPerCorner << scheme.Grid.Dimension)),
            MemoryFactor.Controls(scheme.ControlCount)
        );
        Options = new Option[scheme.Grid.Count][];
        foreach (int i in Nodes)
        {
            Options[i] = StepsFrom(i);
        }

        if (scheme is MinimumTimeScheme timed)
        {
            timed.RequireTarget(cancellation);
        }

        if (scheme.MustStayInBox)
        {
            var viability = new Viability(scheme, Options, cancellation);
            Excluded = viability.Excluded;
            Options = viability.AllowedOptions();
        }
    }

    public Scheme Scheme { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>What can be chosen at each node.</summary>
    public Option[][] Options { get; }

    /// <summary>The nodes that are not viable; null if the problem has a boundary value.</summary>
    public bool[]? Excluded { get; }

    /// <summary>Every i with xᵢ in G, in order.</summary>
    public IEnumerable<int> Nodes => Enumerable.Range(0, Scheme.Grid.Count).Until(Cancellation);

    /// <summary>TV.</summary>
    public double[] T(double[] v)
    {
        double[] tv = new double[v.Length];
        foreach (int i in Nodes)
        {
            tv[i] = Scheme.Stored(MinMax(i, option => option.Value(v)));
        }

        return tv;
    }

    /// <summary>min over a of max over b. Without an opponent, it is the least value of the node's options.</summary>
    public double MinMax(int i, Func<Option, double> valueOf)
    {
        double least = double.PositiveInfinity;
        for (int plan = 0; plan < PlanCount(i); plan++)
        {
            double greatest = double.NegativeInfinity;
            foreach (Option option in Plan(i, plan))
            {
                greatest = Math.Max(greatest, valueOf(option));
            }

            least = Math.Min(least, greatest);
        }

        return least;
    }

    public int PlanCount(int i) => Options[i].Length / PlanLength(i);

    /// <summary>The options of one plan, in the order of the replies.</summary>
    public ReadOnlySpan<Option> Plan(int i, int plan) => Options[i].AsSpan(plan * PlanLength(i), PlanLength(i));

    /// <summary>
    /// The plan with the least greatest value. The kept one wins unless another is better by more than rounding.
    /// </summary>
    public int BestPlanAt(int i, double[] v, int kept = 0)
    {
        double keptValue = BestReplyAt(i, kept, v).Value(v);
        int best = kept;
        double bestValue = keptValue;
        for (int plan = 0; plan < PlanCount(i); plan++)
        {
            double value = BestReplyAt(i, plan, v).Value(v);
            if (value < bestValue)
            {
                best = plan;
                bestValue = value;
            }
        }

        return bestValue < keptValue - (Tie * Math.Abs(keptValue)) ? best : kept;
    }

    /// <summary>The plan's option of the greatest value, with ties as in <see cref="BestPlanAt"/>.</summary>
    public Option BestReplyAt(int i, int plan, double[] v, Option? current = null)
    {
        Option kept = current ?? Plan(i, plan)[0];
        double keptValue = kept.Value(v);
        Option best = kept;
        double bestValue = keptValue;
        foreach (Option option in Plan(i, plan))
        {
            double value = option.Value(v);
            if (value > bestValue)
            {
                best = option;
                bestValue = value;
            }
        }

        return bestValue > keptValue + (Tie * Math.Abs(keptValue)) ? best : kept;
    }

    /// <summary>The arg min of (2.14) at every node.</summary>
    /// <param name="v">The values.</param>
    /// <param name="current">The policy that wins ties; without one, each node's first option does.</param>
    public Option[] ArgMin(double[] v, Option[]? current = null)
    {
        var policy = new Option[v.Length];
        foreach (int i in Nodes)
        {
            policy[i] = ArgMinAt(i, v, current?[i]);
        }

        return policy;
    }

    /// <summary>
    /// The arg min of (2.14) at one node, which keeps its option unless another is better by more than rounding.
    /// In a game it is the best reply to the best plan.
    /// </summary>
    public Option ArgMinAt(int i, double[] v, Option? current = null)
    {
        if (Scheme.Replies > 1)
        {
            return BestReplyAt(i, BestPlanAt(i, v), v);
        }

        Option kept = current ?? Options[i][0];
        double keptValue = kept.Value(v);
        Option best = kept;
        double bestValue = keptValue;
        foreach (Option option in Options[i])
        {
            double value = option.Value(v);
            if (value < bestValue)
            {
                best = option;
                bestValue = value;
            }
        }

        return bestValue < keptValue - (Tie * Math.Abs(keptValue)) ? best : kept;
    }

    /// <summary>
    /// A first iterate: the guess, except at the nodes whose value is given. This is Algorithm 2's "Set".
    /// </summary>
    public double[] Start(Func<int, double> guess)
    {
        double[] v = new double[Options.Length];
        for (int i = 0; i < v.Length; i++)
        {
            Option first = Options[i][0];
            bool isGiven = first.Control is null;
            v[i] = isGiven ? first.Cost : guess(i);
        }

        return v;
    }

    /// <summary>
    /// V as users see it: in the paper's variable, and with a large constant where the cost is infinite.
    /// </summary>
    public double[] Shown(double[] v)
    {
        double[] shown = new double[v.Length];
        for (int i = 0; i < v.Length; i++)
        {
            shown[i] = IsInfeasible(i) ? Scheme.Settings.Infeasible : Scheme.ToPaper(v[i]);
        }

        return shown;
    }

    /// <summary>Whether a node's cost is infinite, because the state cannot be kept in the box from there.</summary>
    public bool IsInfeasible(int i) => Scheme is InfiniteHorizonScheme && Excluded is not null && Excluded[i];

    /// <summary>A node whose value is given has one option, whatever the opponent does.</summary>
    private int PlanLength(int i) => Math.Min(Scheme.Replies, Options[i].Length);

    private Option[] StepsFrom(int i)
    {
        double[] x = Scheme.Grid.Point(i);
        if (Scheme.Given(i, x) is { } given)
        {
            return [given];
        }

        var steps = new Option[Scheme.ControlCount];
        for (int a = 0; a < steps.Length; a++)
        {
            Cancellation.ThrowIfCancellationRequested();
            steps[a] = Scheme.Step(i, x, a);
        }

        return steps;
    }
}
