using StochasticGames.Control;
using StochasticGames.Finite;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// The semi-Lagrangian scheme, (2.7) and (2.12) of Alla, Falcone and Kalise, as a finite MDP in which MIN chooses. It
/// is in the paper's variable, and uses neither engine's scheme. State constraints follow docs/control.md. With an
/// opponent it is a game, in which MAX sees MIN's action: an action then has a step for each reply.
/// </summary>
internal sealed class ControlMdp
{
    private readonly ControlModel model;
    private readonly HeldPaths heldPaths;

    /// <summary>For each node, a step for each control, or one alone if its value is given.</summary>
    private readonly ControlStep[][] steps;

    public ControlMdp(ControlProblem problem)
    {
        model = new ControlModel(problem);
        steps = [.. Nodes.Select(StepsFrom)];
        NotViable = [.. Nodes.Select(model.IsInObstacle)];
        heldPaths = new HeldPaths(model, NotViable);
        ShrinkViableSet();
    }

    /// <summary>The nodes from which the state cannot be kept in the box and off the obstacle.</summary>
    public bool[] NotViable { get; }

    private IEnumerable<int> Nodes => Enumerable.Range(0, model.Grid.Count);

    public MarkovGame Build()
    {
        var rules = new GameRules
        {
            Discount = model.Beta,
            Moves = Moves.MinFirst,
            Substochastic = true,
        };
        var builder = new IndexedGameBuilder(model.Grid.Count, rules);
        foreach (int node in Nodes)
        {
            builder.State();
            foreach (ControlStep[] action in Actions(node))
            {
                builder.Action();
                Array.ForEach(action, reply => AddOutcome(builder, reply));
            }
        }

        return builder.Build();
    }

    private void AddOutcome(IndexedGameBuilder builder, ControlStep step)
    {
        builder.Outcome(step.Cost);
        foreach (Weighted next in step.Next)
        {
            builder.To(next.Node, next.Weight / model.Beta);
        }
    }

    private ControlStep[] StepsFrom(int node)
    {
        if (GivenValue(node) is { } value)
        {
            return [ControlStep.Ending(value)];
        }

        var fromNode = new ControlStep[model.Pairs.Count];
        for (int control = 0; control < fromNode.Length; control++)
        {
            fromNode[control] = model.Timed is null ? DiscountedStep(node, control) : TimedStep(node, control);
        }

        return fromNode;
    }

    private double? GivenValue(int node)
    {
        double[] x = model.Hats.Point(node);
        if (model.Discounted?.Boundary is { } boundary && model.Grid.IsBoundary(node))
        {
            return boundary(x);
        }

        // The Kruzhkov variable is 1 where the time is infinite, and 0 on the target.
        if (model.IsInObstacle(node))
        {
            return 1;
        }

        return model.Timed?.Target(x) == true ? 0 : null;
    }

    /// <summary>(2.7): Δt·g(x, a) + β·I[V](x + Δt·f(x, a)).</summary>
    private ControlStep DiscountedStep(int node, int control)
    {
        double[] x = model.Hats.Point(node);
        double[] foot = ControlModel.Moved(x, model.Velocity(x, control), model.TimeStep);
        double cost = model.StepCost(x, control);
        if (model.Hats.IsInBox(foot))
        {
            return new ControlStep(cost, ControlModel.Scaled(model.Hats.Around(foot), model.Beta));
        }

        if (model.Discounted?.Boundary is { } boundary)
        {
            return ControlStep.Ending(cost + (model.Beta * boundary(model.Hats.Wrapped(foot))));
        }

        return ControlStep.Ending(double.PositiveInfinity) with
        {
            Escapes = true,
        };
    }

    /// <summary>(2.12): 1 − β + β·I[V](x + Δt·f(x, a)), where V is 1 outside the box and behind the obstacle.</summary>
    private ControlStep TimedStep(int node, int control)
    {
        double[] x = model.Hats.Point(node);
        double[] foot = ControlModel.Moved(x, model.Velocity(x, control), model.TimeStep);
        Passage passage = model.Terrain!.Pass(node, x, foot);
        if (passage.Arrival is { } shareOfStep)
        {
            return ControlStep.Ending(1 - Math.Pow(model.Beta, shareOfStep));
        }

        if (!model.Hats.IsInBox(foot))
        {
            return ControlStep.Ending(1) with { Escapes = true };
        }

        if (passage.IsBlocked)
        {
            return ControlStep.Ending(1) with { IsObstructed = true };
        }

        List<Weighted> corners = model.Hats.Around(foot);
        int hidden = corners.RemoveAll(corner => model.Terrain.Obstacle?.Hides(passage.LastNode, corner.Node) == true);
        return ControlStep.Timed(ControlModel.Scaled(corners, model.Beta)) with { IsObstructed = hidden > 0 };
    }

    /// <summary>
    /// Leaves the largest set in which every node has a safe step, or a held control that does not fail.
    /// </summary>
    private void ShrinkViableSet()
    {
        List<int> dropped;
        do
        {
            dropped = [.. Nodes.Where(DropsOut)];
            foreach (int node in dropped)
            {
                NotViable[node] = true;
            }
        } while (dropped.Count > 0);
    }

    private bool DropsOut(int node) =>
        !NotViable[node] && !Plans(node).Any(IsSafe) && !HeldPlans(node, mayFail: false).Any();

    private bool IsSafe(ControlStep step) =>
        !step.Escapes && !step.IsObstructed && step.Next.TrueForAll(next => !NotViable[next.Node]);

    private bool IsSafe(ControlStep[] plan) => plan.All(IsSafe);

    /// <summary>For each control, its steps against the replies.</summary>
    private IEnumerable<ControlStep[]> Plans(int node) => steps[node].Chunk(model.Problem.Opponent.Count);

    private IEnumerable<ControlStep[]> Actions(int node)
    {
        if (NotViable[node])
        {
            // Under a state constraint no other node reads this one, so any value will do.
            ControlStep[] unread = [ControlStep.Ending(0)];
            return model.HasStateConstraint ? [unread] : Plans(node);
        }

        IEnumerable<ControlStep[]> allowed = model.HasStateConstraint ? Plans(node).Where(IsSafe) : Plans(node);
        return IsAtEdge(node) ? allowed.Concat(HeldPlans(node, mayFail: !model.HasStateConstraint)) : allowed;
    }

    private bool IsAtEdge(int node)
    {
        if (!Plans(node).Any(IsSafe) || steps[node].Any(step => step.IsObstructed))
        {
            return true;
        }

        IEnumerable<Weighted> reached = steps[node].SelectMany(step => step.Next);
        return reached.Any(next => NotViable[next.Node] && !model.IsInObstacle(next.Node));
    }

    /// <summary>
    /// The plans that are not safe, with their unsafe steps held. If that may fail, the step then stays.
    /// </summary>
    private IEnumerable<ControlStep[]> HeldPlans(int node, bool mayFail)
    {
        foreach ((int control, ControlStep[] plan) in Plans(node).Index())
        {
            int[] unsafeReplies = [.. Enumerable.Range(0, plan.Length).Where(reply => !IsSafe(plan[reply]))];
            int failures = 0;
            foreach (int reply in unsafeReplies)
            {
                ControlStep? held = heldPaths.From(model.Hats.Point(node), (control * plan.Length) + reply);
                failures += held is null ? 1 : 0;
                plan[reply] = held ?? plan[reply];
            }

            if (failures < unsafeReplies.Length && (mayFail || failures == 0))
            {
                yield return plan;
            }
        }
    }
}
