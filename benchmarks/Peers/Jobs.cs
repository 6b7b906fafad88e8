using StochasticGames.Benchmarks.Models;
using Eikonals = StochasticGames.Papers.AllaFalconeKalise.Problems;
using Equations = StochasticGames.Papers.AkianDetournay.Problems;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>The rows of the side-by-side table in docs/performance.md.</summary>
internal static class Jobs
{
    public static IReadOnlyList<Comparison> All { get; } =
    [
        new("Random MDP, 100,000 × 10 × 10, β = 0.99", Peer: "SciPy", Aim: 4, RandomMdp),
        new("Slow MDP, 512² grid, β = 0.9999", Peer: "SciPy", Aim: 10, SlowMdp),
        new("20,000 matrix games, 5×5", Peer: "GLOP", Aim: 30, () => FiniteJobs.MatrixGames(20_000, side: 5)),
        new("2,000 matrix games, 20×20", Peer: "GLOP", Aim: 10, () => FiniteJobs.MatrixGames(2_000, side: 20)),
        new("Game, 100,000 × 5×5, β = 0.99", Peer: "one sweep of GLOP", Aim: 5, SimultaneousGame),
        new("AMG, 1023² Poisson", Peer: "BoomerAMG", Aim: 1.5, () => GridJobs.LinearSystem(peclet: 0)),
        new("AMG, 1023² convection–diffusion", Peer: "BoomerAMG", Aim: 1.5, () => GridJobs.LinearSystem(peclet: 1)),
        new("Isaacs equation, 1025²", Peer: "Poisson by BoomerAMG", Aim: 5, IsaacsEquation),
        new("Stopping game, 1025²", Peer: "Poisson by BoomerAMG", Aim: 5, StoppingGame),
        new("Eikonal, 321², 64 controls", Peer: "scikit-fmm", Aim: 2, () => GridJobs.Eikonal(Eikonals.Test4(321))),
        new("Eikonal, 81³, 128 controls", Peer: "scikit-fmm", Aim: 2, () => GridJobs.Eikonal(Eikonals.Test6(81))),
        new("Bellman sweep, 100,000 × 50 × 10", Peer: "STREAM triad", Aim: 0.7, BellmanSweep),
    ];

    private static Job RandomMdp() =>
        FiniteJobs.Mdp(FiniteModels.RandomMdp(100_000, actions: 10, successors: 10, discount: 0.99), "modified");

    private static Job SlowMdp() => FiniteJobs.Mdp(FiniteModels.Grid(side: 512, discount: 0.9999), "modified", "lu");

    private static Job SimultaneousGame() =>
        FiniteJobs.SimultaneousGame(FiniteModels.Random(100_000, rows: 5, columns: 5, successors: 5, discount: 0.99));

    private static Job IsaacsEquation() =>
        GridJobs.Isaacs(Equations.Smooth(GridJobs.NodesPerSide), Equations.SmoothSolution);

    private static Job StoppingGame() =>
        GridJobs.Isaacs(Equations.Stopping(GridJobs.NodesPerSide), Equations.StoppingSolution);

    private static Job BellmanSweep() =>
        FiniteJobs.BellmanSweep(FiniteModels.RandomMdp(100_000, actions: 50, successors: 10, discount: 0.99));
}
