using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>Both players' choices at one node. If both stop, MAX's choice comes first.</summary>
/// <param name="A">MAX's control a, from its list or its response rule.</param>
/// <param name="Alpha">The drift α that MAX adds, as in (22).</param>
/// <param name="B">MIN's control b, from its list or its response rule.</param>
/// <param name="Beta">The drift β that MIN adds, as in (22).</param>
/// <param name="MaxStops">Whether MAX takes action 2 of (11).</param>
/// <param name="MinStops">The same for MIN, who cannot stop in the paper.</param>
internal sealed record NodePolicy(
    double[] A,
    double[] Alpha,
    double[] B,
    double[] Beta,
    bool MaxStops = false,
    bool MinStops = false
)
{
    public bool Stops => MaxStops || MinStops;

    /// <summary>The first listed controls and no added drift. As in section 6.3, MAX stops if it can.</summary>
    public static NodePolicy First(IsaacsProblem problem) =>
        new(
            A: problem.MaxControls[0].ToArray(),
            Alpha: new double[problem.Grid.Dimension],
            B: problem.MinControls[0].ToArray(),
            Beta: new double[problem.Grid.Dimension],
            MaxStops: problem.MaxStop is not null
        );

    /// <summary>The choices at all inner nodes, as the fields of a solution.</summary>
    public static (GridField[] Controls, sbyte[] Stops) Named(IsaacsProblem problem, Func<int, NodeChoice> choiceAt)
    {
        Grid grid = problem.Grid;
        int width = new ControlLayout(problem).Count;
        double[] controls = new double[checked(grid.Count * width)];
        sbyte[] stops = new sbyte[grid.Count];
        for (int node = 0; node < grid.Count; node++)
        {
            if (!grid.IsBoundary(node))
            {
                NodeChoice choice = choiceAt(node);
                choice.Controls.CopyTo(controls, node * width);
                stops[node] = choice.Stop;
            }
        }

        return IsaacsSolution.Named(problem, controls, stops);
    }

    /// <summary>The form in which a solution reports it.</summary>
    public NodeChoice ToChoice()
    {
        double[] controls = [.. A, .. Alpha, .. B, .. Beta];
        if (MaxStops)
        {
            return new NodeChoice(controls, NodeChoice.MaxStops);
        }

        return new NodeChoice(controls, MinStops ? NodeChoice.MinStops : NodeChoice.PlayGoesOn);
    }
}
