using System.Runtime.CompilerServices;
using StochasticGames.Control;

namespace StochasticGames.Optimized.Control;

/// <summary>Equals Reference's <c>Bellman</c>: the operator T of (2.7) and (2.12), on all lines in parallel.</summary>
internal sealed class Bellman(Mesh mesh)
{
    /// <summary>Relative: rounding cannot lift TV this far above a V that is a supersolution.</summary>
    private const double RiseOfRounding = 1e-9;

    public Mesh Mesh => mesh;

    /// <summary>The choices that gave the last <see cref="Apply"/>.</summary>
    public int[] Choices { get; } = new int[mesh.Grid.Count];

    /// <param name="v">The values.</param>
    /// <param name="tv">Receives TV.</param>
    /// <param name="falls">TV is expected to be at most V, which rules out most controls unseen.</param>
    public void Apply(double[] v, double[] tv, bool falls = false) =>
        mesh.EachLine((search, origin) => ApplyOnLine(search, origin, v, tv, falls));

    /// <summary>The control behind each node's choice.</summary>
    public int[] Controls()
    {
        int[] controls = new int[Choices.Length];
        mesh.EachLine(
            (search, origin) =>
            {
                for (int node = origin; node < origin + mesh.Length; node++)
                {
                    controls[node] = ControlAt(search, node);
                }
            }
        );
        return controls;
    }

    [MethodImpl(Kernel.Hot)]
    private void ApplyOnLine(INodeSearch search, int origin, double[] v, double[] tv, bool falls)
    {
        int[] choices = Choices;
        bool[] isFixed = mesh.IsFixed;
        int end = origin + mesh.Length;
        for (int node = origin; node < end; node++)
        {
            if (isFixed[node])
            {
                choices[node] = INodeSearch.Leaves;
                tv[node] = mesh.Given[node];
                continue;
            }

            double guess = falls ? v[node] + (RiseOfRounding * Math.Abs(v[node])) : double.PositiveInfinity;
            double best = search.Best(node, v, guess, out choices[node]);
            tv[node] = best < guess ? best : search.Best(node, v, double.PositiveInfinity, out choices[node]);
        }
    }

    private int ControlAt(INodeSearch search, int node)
    {
        if (Choices[node] != INodeSearch.Leaves)
        {
            return search.ControlOf(node, Choices[node]);
        }

        if (mesh.IsFixed[node] || mesh.Scheme.Horizon?.Boundary is null)
        {
            return ControlSolution.NoControl;
        }

        return Exit.Cheapest(mesh.Scheme, search, node, mesh.Grid.Point(node)).Control;
    }
}
