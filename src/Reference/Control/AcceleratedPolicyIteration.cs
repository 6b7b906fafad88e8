using StochasticGames.Grids;

namespace StochasticGames.Reference.Control;

/// <summary>
/// Accelerated policy iteration (API): Algorithm 4 of Alla, Falcone and Kalise.
/// <para>Notation: the suffix c stands for the coarse mesh, and f for the fine one.</para>
/// <para>
/// Stopping: the coarse phase ends when ‖Vᵏ⁺¹ − Vᵏ‖∞ &lt; CΔx², with its own C and Δx. By default C = 1 and
/// Δx_c = 2Δx_f, within the advice of section 3.1. The fine phase stops as <see cref="PolicyIteration"/> does. The
/// iterations of both are counted together.
/// </para>
/// <para>Guarantee: that of policy iteration. The coarse phase only chooses where it starts.</para>
/// </summary>
/// <param name="coarse">G_c and Δt_c.</param>
/// <param name="fine">G_f and Δt_f.</param>
/// <param name="solvesLinearSystem">Whether (2.13) is solved by elimination, and not by the iteration (3.1).</param>
internal sealed class AcceleratedPolicyIteration(Bellman coarse, Bellman fine, bool solvesLinearSystem)
{
    /// <summary>A grid has no fewer along any axis.</summary>
    private const int LeastNodes = 3;

    /// <summary>
    /// The scheme with Δx_c = ratio·Δx_f, as nearly as whole cells allow, and with Δt scaled like Δx.
    /// </summary>
    public static Scheme CoarseScheme(Scheme fine, int ratio, CancellationToken cancellation)
    {
        List<Axis> axes = [];
        foreach (Axis axis in fine.Grid.Axes)
        {
            int cells = (int)Math.Ceiling((double)axis.Cells / ratio);
            int nodes = axis.Periodic ? cells : cells + 1;
            axes.Add(axis with { Nodes = Math.Max(LeastNodes, nodes) });
        }

        var grid = new Grid(axes);
        return fine.On(grid, fine.Dt * grid.Step / fine.Grid.Step, cancellation);
    }

    /// <param name="vc0">The initial coarse guess.</param>
    /// <param name="coarseProgress">The tolerance ε_c.</param>
    /// <param name="fineProgress">The tolerance ε_f.</param>
    public double[] Run(double[] vc0, Progress coarseProgress, Progress fineProgress)
    {
        // Coarse-mesh value iteration: Algorithm 1, or 2 for minimum time.
        double[] vc = ValueIteration.Run(coarse, vc0, coarseProgress);

        double[] vf0 = OnFineMesh(vc);
        if (fine.Scheme.Replies > 1)
        {
            return new HoffmanKarp(fine).Run(vf0, firstControl: null, fineProgress);
        }

        // The paper's formula for the first policy lacks the Δt before f. It is (2.14).
        Option[] af0 = fine.ArgMin(vf0);

        // Fine-mesh policy iteration: Algorithm 3.
        return new PolicyIteration(fine, solvesLinearSystem).Run(vf0, af0, fineProgress);
    }

    /// <summary>I[V_c](xᵢ) at each fine node whose value is not given.</summary>
    public double[] OnFineMesh(double[] vc) =>
        fine.Start(i => Interpolation.At(coarse.Scheme.Grid, vc, fine.Scheme.Grid.Point(i)));
}
