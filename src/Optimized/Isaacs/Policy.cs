using System.Runtime.CompilerServices;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Both players' choices at every node, in one flat array. They start with the first controls, and with MAX stopping if
/// it can. The improvements equal Reference's <c>PolicyImprovement</c>: a player stops only if that is strictly better.
/// </summary>
internal sealed class Policy
{
    /// <summary>About what the linear system of a policy takes.</summary>
    private const int BytesPerNode = 300;

    private readonly Approximation current;
    private readonly double[] controls;
    private readonly int width;

    public Policy(Approximation current)
    {
        this.current = current;
        IsaacsProblem problem = current.Problem;
        width = new ControlLayout(problem).Count;
        current.Grid.RequireMemory(BytesPerNode + (sizeof(double) * width));
        controls = new double[checked(current.Grid.Count * width)];
        Stops = new Stopper[current.Grid.Count];
        double[] noDrift = new double[current.Grid.Dimension];
        double[] first = [.. problem.MaxControls[0], .. noDrift, .. problem.MinControls[0]];
        for (int node = 0; node < Stops.Length; node++)
        {
            current.Workers.Cancellation.ThrowIfCancellationRequested();
            first.CopyTo(At(node));
            Stops[node] = problem.MaxStop is null ? Stopper.Nobody : Stopper.Max;
        }

        AllowControlsAtEnds();
    }

    public Approximation Current => current;

    public Stopper[] Stops { get; }

    public PolicyEvaluation Evaluation => field ??= new PolicyEvaluation(current, this);

    /// <summary>A node's controls, in the order of <see cref="ControlLayout"/>.</summary>
    public Span<double> At(int node) => controls.AsSpan(node * width, width);

    public bool[] WhereMaxStops() => Array.ConvertAll(Stops, stopper => stopper.HasFlag(Stopper.Max));

    public (GridField[] Controls, sbyte[] Stops) Named() =>
        IsaacsSolution.Named(current.Problem, controls, Array.ConvertAll(Stops, Shown));

    /// <summary>Improves both policies, and leaves F(v) − v in the approximation.</summary>
    public void ImproveBoth() => current.EachLine(ImproveBoth);

    /// <summary>Improves MIN's policy, and leaves the residual under it in the approximation.</summary>
    public void ImproveMin() => current.EachLine(ImproveMin);

    /// <summary>
    /// A start's controls may lead out at a constrained end, so there they become the best that do not.
    /// </summary>
    public void AllowControlsAtEnds()
    {
        if (current.Problem.HasConstrainedEnd)
        {
            current.EachConfinedNode((game, node) => game.Best(At(node)));
        }
    }

    private static sbyte Shown(Stopper stopper) =>
        stopper switch
        {
            Stopper.Nobody => NodeChoice.PlayGoesOn,
            Stopper.Min => NodeChoice.MinStops,
            _ => NodeChoice.MaxStops,
        };

    [MethodImpl(Kernel.Hot)]
    private void ImproveBoth(NodeGame game, int first, int end)
    {
        for (int node = first; node < end; node++)
        {
            game.Enter(node);
            double goingOn = current.Scale * game.Best(At(node));
            double ifMaxStops = current.MaxStop[node] - current.V[node];
            if (ifMaxStops > goingOn)
            {
                Stops[node] = Stopper.Max;
                current.Residual[node] = ifMaxStops;
            }
            else
            {
                LetMinDecide(node, goingOn);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void ImproveMin(NodeGame game, int first, int end)
    {
        for (int node = first; node < end; node++)
        {
            if (Stops[node].HasFlag(Stopper.Max))
            {
                current.Residual[node] = current.MaxStop[node] - current.V[node];
                continue;
            }

            game.Enter(node);
            LetMinDecide(node, goingOn: current.Scale * game.Reply(At(node)));
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void LetMinDecide(int node, double goingOn)
    {
        double ifMinStops = current.MinStop[node] - current.V[node];
        bool stops = ifMinStops < goingOn;
        Stops[node] = stops ? Stopper.Min : Stopper.Nobody;
        current.Residual[node] = stops ? ifMinStops : goingOn;
    }
}
