using StochasticGames.Control;
using StochasticGames.Finite;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// The semi-Lagrangian scheme, (2.7) and (2.12) of Alla, Falcone and Kalise, as a finite MDP in which MIN chooses. It
/// is in the paper's variable, and uses neither engine's scheme. State constraints follow docs/control.md.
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
            foreach (ControlStep action in Actions(node))
            {
                builder.Action().Outcome(action.Cost);
                foreach (Weighted next in action.Next)
                {
                    builder.To(next.Node, next.Weight / model.Beta);
                }
            }
        }

        return builder.Build();
    }

    private ControlStep[] StepsFrom(int node)
    {
        if (GivenValue(node) is { } value)
        {
            return [ControlStep.Ending(value)];
        }

        var fromNode = new ControlStep[model.Problem.Controls.Count];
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

    private bool DropsOut(int node) => !NotViable[node] && !steps[node].Any(IsSafe) && !HeldControls(node).Any();

    private bool IsSafe(ControlStep step) =>
        !step.Escapes && !step.IsObstructed && step.Next.TrueForAll(next => !NotViable[next.Node]);

    private IEnumerable<ControlStep> Actions(int node)
    {
        if (NotViable[node])
        {
            // Under a state constraint no other node reads this one, so any value will do.
            return model.HasStateConstraint ? [ControlStep.Ending(0)] : steps[node];
        }

        IEnumerable<ControlStep> allowed = model.HasStateConstraint ? steps[node].Where(IsSafe) : steps[node];
        return IsAtEdge(node) ? allowed.Concat(HeldControls(node)) : allowed;
    }

    private bool IsAtEdge(int node)
    {
        if (!steps[node].Any(IsSafe) || steps[node].Any(step => step.IsObstructed))
        {
            return true;
        }

        IEnumerable<Weighted> reached = steps[node].SelectMany(step => step.Next);
        return reached.Any(next => NotViable[next.Node] && !model.IsInObstacle(next.Node));
    }

    private IEnumerable<ControlStep> HeldControls(int node)
    {
        foreach ((int control, ControlStep step) in steps[node].Index())
        {
            if (!IsSafe(step) && heldPaths.From(model.Hats.Point(node), control) is { } held)
            {
                yield return held;
            }
        }
    }
}
