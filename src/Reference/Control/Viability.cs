namespace StochasticGames.Reference.Control;

/// <summary>
/// The <i>viable set</i>: the greatest set of nodes at each of which some control leads back into the set, in one step
/// or when it is held (see <see cref="HeldControl"/>). From the other nodes the state cannot be kept in the box and off
/// the obstacle. The paper has no such case, and nothing changes where every node has a step that stays in the box.
/// In a game the control must do so against every reply, so whatever leaves the box is the controller's loss.
/// </summary>
internal sealed class Viability
{
    /// <summary>Stands at a node whose cost is infinite. No other node reads it.</summary>
    private const double Unread = 0;

    private readonly Scheme scheme;
    private readonly Option[][] steps;
    private readonly HeldControl held;
    private readonly CancellationToken cancellation;

    /// <param name="scheme">A scheme whose state must stay in the box.</param>
    /// <param name="steps">Each node's options of one step.</param>
    /// <param name="cancellation">Stops the search.</param>
    public Viability(Scheme scheme, Option[][] steps, CancellationToken cancellation)
    {
        this.scheme = scheme;
        this.steps = steps;
        this.cancellation = cancellation;
        Excluded = new bool[steps.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            Excluded[i] = IsInObstacle(i);
        }

        held = new HeldControl(scheme, Excluded, cancellation);
        Shrink();
    }

    /// <summary>The nodes that are not viable.</summary>
    public bool[] Excluded { get; }

    /// <summary>What can be chosen at each node, in the order of the controls.</summary>
    public Option[][] AllowedOptions()
    {
        var options = new Option[steps.Length][];
        for (int i = 0; i < steps.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            options[i] = OptionsAt(i);
        }

        return options;
    }

    /// <summary>Drops the nodes that have no way back into the set, until all that are left have one.</summary>
    private void Shrink()
    {
        bool hasShrunk = true;
        while (hasShrunk)
        {
            hasShrunk = false;
            for (int i = 0; i < steps.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!Excluded[i] && !HasSafeControl(i) && !CanHoldSomeControl(i))
                {
                    Excluded[i] = true;
                    hasShrunk = true;
                }
            }
        }
    }

    private Option[] OptionsAt(int i)
    {
        // Minimum time keeps every step of (2.12), since what is lost has an infinite time there anyway.
        bool keepsEveryStep = scheme is MinimumTimeScheme;
        if (Excluded[i])
        {
            return keepsEveryStep ? steps[i] : [Option.Given(Unread)];
        }

        bool holdsControls = IsAtEdge(i);
        List<Option> options = [];
        foreach (Option[] plan in PlansAt(i))
        {
            bool isSafe = plan.All(IsSafe);
            if (isSafe || keepsEveryStep)
            {
                options.AddRange(plan);
            }

            if (holdsControls && !isSafe && HeldPlan(i, plan, keepsEveryStep) is { } heldPlan)
            {
                options.AddRange(heldPlan);
            }
        }

        return [.. options];
    }

    /// <summary>The plan in which each step that is not safe is held, the opponent's reply with it.</summary>
    /// <returns>Null if none can be held, or if one cannot and its step may not stand in for it.</returns>
    private Option[]? HeldPlan(int i, Option[] plan, bool keepsEveryStep)
    {
        Option[] heldPlan = [.. plan];
        bool holdsAny = false;
        for (int b = 0; b < plan.Length; b++)
        {
            if (IsSafe(plan[b]))
            {
                continue;
            }

            if (Held(i, plan[b]) is { } option)
            {
                heldPlan[b] = option;
                holdsAny = true;
            }
            else if (!keepsEveryStep)
            {
                return null;
            }
        }

        return holdsAny ? heldPlan : null;
    }

    /// <summary>
    /// Whether a node is at the edge of the set, or where the obstacle may have a gap between the nodes.
    /// </summary>
    private bool IsAtEdge(int i)
    {
        foreach (Option step in steps[i])
        {
            bool crossesEdge = step.Next.Exists(corner => Excluded[corner.Node] && !IsInObstacle(corner.Node));
            if (crossesEdge || step.IsObstructed)
            {
                return true;
            }
        }

        return !HasSafeControl(i);
    }

    /// <summary>
    /// A step is <i>safe</i> if it stays in the box, and all corners around its foot are viable and in sight.
    /// </summary>
    private bool IsSafe(Option step) =>
        !step.Escapes && !step.IsObstructed && step.Next.TrueForAll(corner => !Excluded[corner.Node]);

    /// <summary>For each control, its step against each reply.</summary>
    private IEnumerable<Option[]> PlansAt(int i) => steps[i].Chunk(scheme.Replies);

    private bool HasSafeControl(int i) => PlansAt(i).Any(plan => plan.All(IsSafe));

    private bool CanHoldSomeControl(int i) =>
        PlansAt(i).Any(plan => HeldPlan(i, plan, keepsEveryStep: false) is not null);

    private Option? Held(int i, Option step) => held.From(scheme.Grid.Point(i), step.Control!.Value);

    private bool IsInObstacle(int i) => scheme is MinimumTimeScheme timed && timed.Terrain.IsCovered(i);
}
