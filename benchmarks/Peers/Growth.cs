using System.Diagnostics;
using StochasticGames.Benchmarks.Models;
using StochasticGames.Finite;
using StochasticGames.Linear;
using StochasticGames.Optimized;
using static System.FormattableString;
using Equations = StochasticGames.Papers.AkianDetournay.Problems;
using Games = StochasticGames.Papers.CamilliTang.Problems;
using Systems = StochasticGames.Papers.AllaFalconeKalise.Problems;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>The time and memory of a new process, for each family at its usual size and at ten times that.</summary>
internal static class Growth
{
    private static readonly Engine Engine = OptimizedEngine.Instance;

    private static readonly Family[] Families =
    [
        new("Random MDP, states", Usual: 100_000, Tenfold: 1_000_000, RandomMdp),
        new("Game, 5×5, states", Usual: 100_000, Tenfold: 1_000_000, RandomGame),
        new("AMG, Poisson, side", Usual: 1023, Tenfold: 3235, Poisson),
        new("Isaacs equation, side", Usual: 1025, Tenfold: 3241, IsaacsEquation),
        new("Eikonal in 3D, side", Usual: 81, Tenfold: 175, Eikonal),
        new("Van der Pol, side", Usual: 161, Tenfold: 509, VanDerPol),
        new("Ergodic mean field game, side", Usual: 128, Tenfold: 404, ErgodicGame),
    ];

    /// <summary>Measures every family, and rewrites the table in docs/performance.md.</summary>
    public static void Run() => Manual.Replace("growth", Manual.Print(Lines()));

    /// <summary>Prints the seconds of one solve. This is what each new process runs.</summary>
    public static void Solve(int familyIndex, int size)
    {
        Func<Solution> solve = Families[familyIndex].Prepare(size);
        var clock = Stopwatch.StartNew();
        solve().OrThrow();
        Console.WriteLine(Invariant($"{clock.Elapsed.TotalSeconds}"));
    }

    private static IEnumerable<string> Lines()
    {
        yield return Manual.Header("Problem", "Size", "Seconds", "Peak MB", "Time grows", "Memory grows");
        for (int index = 0; index < Families.Length; index++)
        {
            Family family = Families[index];
            Peer usual = Peer.Run(Environment.ProcessPath!, "grow", index, family.Usual);
            Peer tenfold = Peer.Run(Environment.ProcessPath!, "grow", index, family.Tenfold);
            yield return Manual.Row(
                family.Name,
                Invariant($"{family.Usual:N0} → {family.Tenfold:N0}"),
                Invariant($"{usual.Seconds:G2} → {tenfold.Seconds:G2}"),
                Invariant($"{usual.Megabytes:F0} → {tenfold.Megabytes:F0}"),
                Invariant($"{tenfold.Seconds / usual.Seconds:F1}×"),
                Invariant($"{tenfold.Megabytes / usual.Megabytes:F1}×")
            );
        }
    }

    private static Func<Solution> RandomMdp(int states)
    {
        MarkovGame game = FiniteModels.RandomMdp(states, actions: 10, successors: 10, discount: 0.99);
        return () => Engine.Games.Solve(game);
    }

    private static Func<Solution> RandomGame(int states)
    {
        MarkovGame game = FiniteModels.Random(states, rows: 5, columns: 5, successors: 5, discount: 0.99);
        return () => Engine.Games.Solve(game);
    }

    private static Func<Solution> Poisson(int side)
    {
        SparseMatrix matrix = GridSystems.FivePoint(side, peclet: 0);
        var options = new LinearOptions { Method = LinearMethod.Aggregation };
        return () => Engine.LinearSystems.Solve(matrix, [.. Enumerable.Repeat(1.0, matrix.Size)], options);
    }

    private static Func<Solution> IsaacsEquation(int side) => () => Engine.Isaacs.Solve(Equations.Smooth(side));

    private static Func<Solution> Eikonal(int side) => () => Engine.Control.Solve(Systems.Test6(side));

    private static Func<Solution> VanDerPol(int side) => () => Engine.Control.Solve(Systems.VanDerPol(side));

    private static Func<Solution> ErgodicGame(int side) =>
        () => Engine.MeanField.Solve(Games.Ergodic(side, 1, dimension: 2));

    /// <summary>A row of the table.</summary>
    /// <param name="Name">The problem, and what its size counts.</param>
    /// <param name="Usual">The size of the other benchmarks.</param>
    /// <param name="Tenfold">The size with ten times the unknowns.</param>
    /// <param name="Prepare">Does what is not timed at a given size, and returns what is.</param>
    private sealed record Family(string Name, int Usual, int Tenfold, Func<int, Func<Solution>> Prepare);
}
