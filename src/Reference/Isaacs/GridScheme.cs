using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Reference.Isaacs;

/// <summary>
/// The discretization of an Isaacs equation on one grid: section 3.3 of Akian and Detournay.
/// <para>
/// The unknowns are the values v(x) at the inner nodes, the paper's X_h; on the boundary v is given. A node at an end
/// without a value is an inner one too. Each has one equation, (17), which <see cref="NodeGame"/> states. The paper
/// multiplies (17) by ch² to bring it into the form v = F(v) of (5), so the residual F(v) − v is
/// <see cref="Scale"/> times the left side of (17).
/// </para>
/// <para>
/// The differences (13) to (15) are in <see cref="NodeDifferences"/>, and the form (5) is in <see cref="MarkovChain"/>.
/// Each axis has its own step h. The paper's discount factor μ = λch² is a misprint for 1 − λch².
/// </para>
/// </summary>
internal sealed class GridScheme
{
    public GridScheme(IsaacsProblem problem, ImplicitStep? timeStep = null, CancellationToken cancellation = default)
    {
        Problem = problem;
        TimeStep = timeStep;
        Cancellation = cancellation;
        Scale = ScaleOf(problem);

        List<int> inner = [];
        for (int node = 0; node < Grid.Count; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Grid.IsBoundary(node))
            {
                inner.Add(node);
            }
        }

        Inner = [.. inner];
    }

    public IsaacsProblem Problem { get; }

    /// <summary>Null for a stationary equation.</summary>
    public ImplicitStep? TimeStep { get; }

    public Grid Grid => Problem.Grid;

    /// <summary>Once it is cancelled, all work at a node throws.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>The paper's ch².</summary>
    public double Scale { get; }

    /// <summary>X_h, in the order of the nodes' numbers.</summary>
    public int[] Inner { get; }

    /// <summary>
    /// ch², with h the smallest step. The paper gives no c, but c = 1 reproduces its tables. Where the diffusion at the
    /// centre, under the first controls, is above 1, c is its inverse, so that a large diffusion does not enlarge the
    /// residual. This c only scales residuals: it may be too large for (5) to have nonnegative probabilities.
    /// It is not the c = 0.1 of the threshold in section 6.1.
    /// </summary>
    public static double ScaleOf(IsaacsProblem problem)
    {
        Grid grid = problem.Grid;
        double[] centre = new double[grid.Dimension];
        for (int i = 0; i < grid.Dimension; i++)
        {
            Axis axis = grid.Axes[i];
            centre[i] = axis[axis.Nodes / 2];
        }

        var coefficients = NodeCoefficients.At(problem, centre, problem.MaxControls[0], problem.MinControls[0]);
        double h = grid.Step;
        return h * h / Math.Max(1, coefficients.Diffusion.Max());
    }

    /// <summary>The equation of one inner node, for the values v.</summary>
    public NodeGame GameAt(int node, double[] v) => new(Problem, TimeStep, Scale, node, v, Cancellation);
}
