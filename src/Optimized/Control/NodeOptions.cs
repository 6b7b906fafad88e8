using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Works out one node's options from the problem itself, where the table of feet is not enough. Each thread has its
/// own.
/// </summary>
/// <param name="scheme">A scheme without a boundary value.</param>
/// <param name="excluded">The nodes that are not viable, as far as is known.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class NodeOptions(Scheme scheme, bool[] excluded, CancellationToken cancellation)
{
    private readonly Grid grid = scheme.Grid;
    private readonly Obstacle? obstacle = scheme.Terrain?.Obstacle;
    private readonly int controls = scheme.Problem.Controls.Count;
    private readonly int replies = scheme.Problem.Replies;
    private readonly double beta = scheme.Beta;
    private readonly Cell cell = new(scheme.Grid);
    private readonly HeldControl held = new(scheme, excluded, cancellation);
    private readonly Step[] steps = new Step[scheme.Problem.Pairs.Count];
    private readonly double[] x = new double[scheme.Grid.Dimension];
    private readonly double[] rate = new double[scheme.Grid.Dimension];
    private readonly double[] foot = new double[scheme.Grid.Dimension];

    /// <summary>What served the last node mostly serves the next, so each search starts there.</summary>
    private int lastSafe;

    /// <summary>
    /// Whether some control ends among viable nodes, or at the target, in one step, whatever the reply.
    /// </summary>
    public bool HasSafeStep(int node)
    {
        grid.Locate(node, x);
        for (int tried = 0; tried < controls; tried++)
        {
            if (IsSafe(node, lastSafe))
            {
                return true;
            }

            lastSafe = (lastSafe + 1) % controls;
        }

        return false;
    }

    /// <summary>The first control from the given one on that stays viable when it is held; null if none does.</summary>
    public int? FirstToHold(int node, int first)
    {
        grid.Locate(node, x);
        for (int control = first; control < controls; control++)
        {
            if (CanHold(node, control))
            {
                return control;
            }
        }

        return null;
    }

    /// <summary>Equals Reference's Viability.OptionsAt; null if the table of feet gives the same.</summary>
    /// <param name="node">A node that is not fixed.</param>
    /// <param name="isAtEdge">Whether its controls are held.</param>
    public Option[]? List(int node, out bool isAtEdge)
    {
        grid.Locate(node, x);
        for (int pair = 0; pair < steps.Length; pair++)
        {
            steps[pair] = Take(node, pair);
        }

        bool isTroubled = Array.Exists(steps, step => step.NearsDoom || step.IsObstructed);
        isAtEdge = !excluded[node] && (isTroubled || !Enumerable.Range(0, controls).Any(WasSafe));
        if (!isAtEdge && !Array.Exists(steps, step => step.IsObstructed || step.Passage.Arrival is not null))
        {
            return null;
        }

        List<Option> options = [];
        for (int control = 0; control < controls; control++)
        {
            bool isSafe = WasSafe(control);
            if (isSafe || scheme.IsTimed)
            {
                AddSteps(control, options);
            }

            if (isAtEdge && !isSafe)
            {
                AddHeldPlan(control, options);
            }
        }

        return [.. options];
    }

    private bool IsSafe(int node, int control)
    {
        for (int pair = control * replies; pair < (control + 1) * replies; pair++)
        {
            if (!Take(node, pair).IsSafe)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The same from the steps that <see cref="List"/> has taken.</summary>
    private bool WasSafe(int control) => Array.FindIndex(steps, control * replies, replies, step => !step.IsSafe) < 0;

    /// <summary>For a control that is not safe: whether each reply's step is, or else can be held.</summary>
    private bool CanHold(int node, int control)
    {
        for (int pair = control * replies; pair < (control + 1) * replies; pair++)
        {
            bool isSafe = replies > 1 && Take(node, pair).IsSafe;
            if (!isSafe && held.From(x, pair) is null)
            {
                return false;
            }
        }

        return true;
    }

    private void AddSteps(int control, List<Option> options)
    {
        for (int pair = control * replies; pair < (control + 1) * replies; pair++)
        {
            options.Add(OptionOf(pair, steps[pair].Passage));
        }
    }

    /// <summary>Equals Reference's <c>Viability.HeldPlan</c>, and adds nothing where that is null.</summary>
    private void AddHeldPlan(int control, List<Option> options)
    {
        int before = options.Count;
        bool holdsAny = false;
        for (int pair = control * replies; pair < (control + 1) * replies; pair++)
        {
            Step step = steps[pair];
            if (!step.IsSafe && held.From(x, pair) is { } option)
            {
                options.Add(option);
                holdsAny = true;
            }
            else if (step.IsSafe || scheme.IsTimed)
            {
                options.Add(OptionOf(pair, step.Passage));
            }
            else
            {
                break;
            }
        }

        if (!holdsAny || options.Count < before + replies)
        {
            options.RemoveRange(before, options.Count - before);
        }
    }

    /// <summary>Moves the cell to a control's foot; false if that is outside the box.</summary>
    private bool MoveToFoot(int control)
    {
        cancellation.ThrowIfCancellationRequested();
        scheme.Problem.Rates(x, control, rate);
        for (int k = 0; k < x.Length; k++)
        {
            foot[k] = x[k] + (scheme.TimeStep * rate[k]);
        }

        return cell.MoveTo(foot);
    }

    private Step Take(int node, int control)
    {
        bool isInBox = MoveToFoot(control);
        Passage passage = scheme.Terrain?.Pass(node, x, foot) ?? new Passage(node);
        if (passage.Arrival is not null)
        {
            return new Step(passage, IsSafe: true, NearsDoom: false, IsObstructed: false);
        }

        if (passage.IsBlocked || !isInBox)
        {
            return new Step(passage, IsSafe: false, NearsDoom: false, IsObstructed: isInBox);
        }

        bool isSafe = true;
        bool nearsDoom = false;
        bool losesWeight = false;
        foreach (int corner in cell.Nodes)
        {
            bool isHidden = obstacle?.Hides(passage.LastNode, corner) == true;
            isSafe &= !isHidden && !excluded[corner];
            nearsDoom |= !isHidden && excluded[corner] && obstacle?.Covered[corner] != true;
            losesWeight |= isHidden;
        }

        return new Step(passage, isSafe, nearsDoom, IsObstructed: losesWeight);
    }

    private Option OptionOf(int control, Passage passage)
    {
        if (passage.Arrival is { } share)
        {
            return Option.Final(control, Math.Pow(beta, share) * Scheme.AtTarget);
        }

        MoveToFoot(control);
        List<Corner> next = [];
        for (int c = 0; c < cell.Nodes.Length && !passage.IsBlocked; c++)
        {
            if (obstacle?.Hides(passage.LastNode, cell.Nodes[c]) != true)
            {
                next.Add(new Corner(cell.Nodes[c], beta * cell.Weights[c]));
            }
        }

        return new Option(control, scheme.StepCost(x, control), [.. next], beta);
    }

    /// <summary>One step of a control.</summary>
    /// <param name="Passage">What it meets on its way.</param>
    /// <param name="IsSafe">It ends among viable nodes, or at the target.</param>
    /// <param name="NearsDoom">It gives weight to a node outside the obstacle that is not viable.</param>
    /// <param name="IsObstructed">Its foot is in the box, but the obstacle blocks it or hides a corner.</param>
    private readonly record struct Step(Passage Passage, bool IsSafe, bool NearsDoom, bool IsObstructed);
}
