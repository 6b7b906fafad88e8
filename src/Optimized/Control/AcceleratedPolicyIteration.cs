using StochasticGames.Control;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// The coarse phase of Algorithm 4 of Alla, Falcone and Kalise. The fine one is <see cref="PolicyIteration"/>.
/// </summary>
internal static class AcceleratedPolicyIteration
{
    /// <summary>
    /// Runs value iteration on a coarse mesh, and interpolates its result into the fine iteration's start.
    /// </summary>
    /// <returns>The number of coarse iterations.</returns>
    public static int StartFromCoarseMesh(Iteration fine, ControlOptions options)
    {
        Mesh mesh = fine.Bellman.Mesh;
        Scheme coarser = mesh.Scheme.Coarser(options.MeshRatio, mesh.Targets, mesh.Cancellation);
        ControlOptions coarseOptions = options with
        {
            Method = ControlMethod.ValueIteration,
            Threshold = options.CoarseThreshold,
        };
        var coarse = new Iteration(new Mesh(coarser, mesh.Workers), coarseOptions);
        coarse.Run(first: 0);
        Prolongation.ToAllNodes(coarser.Grid, coarse.V, mesh.Grid, fine.V, mesh.Workers.Uncancellable);
        mesh.SetFixed(fine.V);
        return coarse.Number;
    }
}
