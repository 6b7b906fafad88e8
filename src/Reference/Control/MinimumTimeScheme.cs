using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Reference.Control;

/// <summary>
/// The scheme (2.12) of Alla, Falcone and Kalise, for minimum time. In the variable of <see cref="Kruzhkov"/> it is
/// <code>Vᵢ = min over a of β·I[V](xᵢ + Δt·f(xᵢ, a)),</code>
/// with the time 0 in the target, and an infinite time outside the box.
/// </summary>
/// <remarks>
/// <para>
/// Four things are not in the paper. An obstacle has an infinite time, and so has a corner that it hides from a step.
/// A step that spans several cells ends where it meets the target or the obstacle. A piece of the target that falls
/// between the nodes gets a node to stand in for it. At the edge of the viable set, <see cref="Viability"/> adds
/// options that hold a control for several steps.
/// </para>
/// </remarks>
/// <param name="settings">The problem and its rate, with the defaults filled in.</param>
/// <param name="terrain">Which nodes of the mesh are in the target or the obstacle, and what a step meets.</param>
/// <param name="dt">Δt on that mesh.</param>
internal sealed class MinimumTimeScheme(ControlSettings settings, Terrain terrain, double dt)
    : Scheme(settings, terrain.Grid, dt)
{
    public Terrain Terrain => terrain;

    public override bool MustStayInBox => true;

    /// <exception cref="InvalidInputException">No node is in the target.</exception>
    public void RequireTarget(CancellationToken cancellation)
    {
        if (!terrain.TargetNodes(cancellation).Any())
        {
            throw terrain.EmptyTarget(cancellation);
        }
    }

    public override double StepCost(double[] x, int a) => 0;

    public override Option? Given(int i, double[] x)
    {
        if (terrain.IsTarget(i, x))
        {
            return Option.Given(Kruzhkov.AtTarget) with { Arrives = true };
        }

        if (terrain.IsCovered(i))
        {
            return Option.Given(Kruzhkov.Never);
        }

        return null;
    }

    public override Option Step(int i, double[] x, int a)
    {
        double[] foot = Foot(x, a);
        Option printed = PrintedStep(a, foot);
        bool meetsNothing = terrain.Obstacle is null && !Settings.HasLongSteps;
        return meetsNothing ? printed : ThroughTerrain(printed, terrain.Pass(i, x, foot));
    }

    /// <summary>
    /// Section 3.1 asks that the coarse mesh represent the target. If it has no node there, then the free coarse nodes
    /// nearest to this mesh's target nodes stand in for it.
    /// </summary>
    public override Scheme On(Grid coarseGrid, double coarseDt, CancellationToken cancellation)
    {
        var coarse = new Terrain((MinimumTimeProblem)Settings.Problem, coarseGrid, cancellation);
        List<int> standIns = [];
        if (!coarse.TargetNodes(cancellation).Any())
        {
            foreach (int i in terrain.TargetNodes(cancellation))
            {
                standIns.Add(NearestFreeCorner(coarse, Grid.Point(i)));
            }
        }

        Terrain withTarget = coarse.WithStandIns(standIns, Settings.HasLongSteps, cancellation);
        return new MinimumTimeScheme(Settings, withTarget, coarseDt);
    }

    public override double FromPaper(double value) => Kruzhkov.FromPaper(value);

    public override double ToPaper(double v) => Kruzhkov.ToPaper(v);

    public override double Stored(double v) => Kruzhkov.WithoutUnderflow(v);

    /// <summary>β·I[V](foot), the term in braces in (2.12).</summary>
    private Option PrintedStep(int a, double[] foot)
    {
        if (!Grid.Contains(foot))
        {
            return new Option(a, Kruzhkov.Never, Next: []) { Escapes = true };
        }

        return new Option(a, Cost: 0, Interpolation.Scaled(Beta, Interpolation.Weights(Grid, foot)));
    }

    /// <summary>The same step, cut short by the target or the obstacle if it meets one on its way.</summary>
    private Option ThroughTerrain(Option step, Passage passage)
    {
        if (passage.Arrival is { } shareOfStep)
        {
            double value = Math.Pow(Beta, shareOfStep) * Kruzhkov.AtTarget;
            return new Option(step.Control, value, Next: []) { Arrives = true };
        }

        if (passage.IsBlocked && !step.Escapes)
        {
            return new Option(step.Control, Kruzhkov.Never, Next: []) { IsObstructed = true };
        }

        // An infinite time is V = 0, so a hidden corner simply drops out of the sum.
        List<Corner> inSight = step.Next.FindAll(corner => !terrain.Hides(passage.LastNode, corner.Node));
        return step with { Next = inSight, IsObstructed = inSight.Count < step.Next.Count };
    }

    /// <summary>
    /// The nearest corner of the point's cell outside the obstacle, or the nearest of all if there is none.
    /// </summary>
    private static int NearestFreeCorner(Terrain coarse, double[] x)
    {
        List<Corner> corners = Interpolation.Weights(coarse.Grid, x);
        List<Corner> free = corners.FindAll(corner => !coarse.IsCovered(corner.Node));
        List<Corner> candidates = free.Count > 0 ? free : corners;
        return candidates.MaxBy(corner => corner.Weight).Node;
    }
}
