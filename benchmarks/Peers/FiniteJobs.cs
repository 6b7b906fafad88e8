using System.Diagnostics;
using StochasticGames.Finite;
using StochasticGames.Optimized;
using StochasticGames.Reference;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>The jobs on finite games. In each game, all states have the same numbers of actions.</summary>
internal static class FiniteJobs
{
    /// <summary>The default relative tolerance, to which both SciPy and we solve.</summary>
    private const double SolveTolerance = 1e-8;

    /// <summary>GLOP's own tolerance.</summary>
    private const double GlopTolerance = 1e-6;

    /// <summary>The two engines' sweeps differ by rounding alone.</summary>
    private const double SweepTolerance = 1e-12;

    private static readonly Engine Engine = OptimizedEngine.Instance;

    /// <summary>Against methods of mdp.py. A later one is stopped once it has taken as long as the last.</summary>
    public static Job Mdp(MarkovGame game, params string[] methods)
    {
        var file = new Lazy<string>(() => PeerInput.Save(game));
        double lastSeconds = double.MaxValue;
        List<Func<Peer>> peers = [];
        foreach (string method in methods)
        {
            peers.Add(() => RunSciPy(method));
        }

        return Solving(game, peers, Agree);

        Peer RunSciPy(string method)
        {
            double limit = method == methods[0] ? double.MaxValue : lastSeconds;
            Peer run = Peer.Python("mdp.py", file.Value, method, limit);
            lastSeconds = run.Seconds;
            bool gaveUp = run.Answer.Length == 0;
            return run with { Setting = method, Seconds = gaveUp ? double.PositiveInfinity : run.Seconds };
        }

        static bool Agree(IReadOnlyList<double> ours, double[] theirs)
        {
            double[] firstMiddleAndLast = [ours[0], ours[ours.Count / 2], ours[^1]];
            return Job.Within(SolveTolerance * ours.Max(), firstMiddleAndLast, theirs);
        }
    }

    /// <summary>Square games with uniform payoffs. Each is solved from nothing, on one thread.</summary>
    public static Job MatrixGames(int count, int side)
    {
        var random = new Random(1);
        double[][,] games = new double[count][,];
        for (int k = 0; k < count; k++)
        {
            games[k] = RandomMatrix(side, random);
        }

        double multiplyAddsPerPivot = (side + 1.0) * (side + 1);
        double pivotsPerGame = side / 2.0; // About half of the rows must enter the basis.
        return new Job(
            Ours: _ => Array.ConvertAll(games, game => Engine.MatrixGames.Solve(game).Value),
            Theirs: [() => Peer.Glop(games.SelectMany(game => game.Cast<double>()), side)],
            Agree: (ours, theirs) => Job.Within(GlopTolerance, ours, theirs)
        )
        {
            MultiplyAdds = count * multiplyAddsPerPivot * pivotsPerGame,
        };
    }

    /// <summary>GLOP sweeps once from our values, which it must leave where they are.</summary>
    public static Job SimultaneousGame(MarkovGame game)
    {
        return Solving(game, [SweepWithGlop], (ours, theirs) => Job.Within(GlopTolerance * ours.Max(), ours, theirs));

        Peer SweepWithGlop() => Peer.Glop(Payoffs(game, Checked.Solve(game).Values), game.FirstActionCount(0));
    }

    /// <summary>Two late sweeps of value iteration. The peer's time is that of a triad over as many bytes.</summary>
    public static Job BellmanSweep(MarkovGame game)
    {
        // The clock runs from iterate 1 to iterate 3, so that the set-up is left out.
        const int FirstIterate = 1;
        const int LastIterate = 3;
        double bytes = (LastIterate - FirstIterate) * BytesOf(game);
        long[] timestamps = new long[LastIterate + 1];
        var options = new GameOptions
        {
            Method = GameMethod.ValueIteration,
            MaxIterations = LastIterate,
            Observer = iterate => timestamps[iterate.Number] = Stopwatch.GetTimestamp(),
        };
        return new Job(
            Ours: threads => Engine.Games.Solve(game, options with { Threads = threads }).Values,
            Theirs: [() => new Peer(bytes / Peer.Machine().Triad, Answer: [], Megabytes: 0)],
            Agree: (ours, _) => AgreesWithReference(ours)
        )
        {
            Seconds = () => Stopwatch.GetElapsedTime(timestamps[FirstIterate], timestamps[LastIterate]).TotalSeconds,
            Bytes = () => bytes,
        };

        bool AgreesWithReference(IReadOnlyList<double> ours)
        {
            GameSolution reference = ReferenceEngine.Instance.Games.Solve(game, options);
            return Job.Within(SweepTolerance * ours.Max(), ours, reference.Values);
        }
    }

    /// <summary>A solve by <c>auto</c>, each iteration of which reads the game at least once.</summary>
    private static Job Solving(
        MarkovGame game,
        IReadOnlyList<Func<Peer>> peers,
        Func<IReadOnlyList<double>, double[], bool> agree
    )
    {
        double iterations = 0;
        return new Job(Solve, peers, agree) { Bytes = () => iterations * BytesOf(game) };

        IReadOnlyList<double> Solve(int threads)
        {
            GameSolution solution = Engine.Games.Solve(game, new GameOptions { Threads = threads }).OrThrow();
            iterations = solution.Iterations;
            return solution.Values;
        }
    }

    private static double BytesOf(MarkovGame game)
    {
        int outcomes = game.StateCount * game.FirstActionCount(0) * game.SecondActionCount(0, 0);
        return Job.BytesPerEntry * (game.TransitionCount + outcomes);
    }

    private static double[,] RandomMatrix(int side, Random random)
    {
        double[,] matrix = new double[side, side];
        for (int row = 0; row < side; row++)
        {
            for (int column = 0; column < side; column++)
            {
                matrix[row, column] = random.NextDouble();
            }
        }

        return matrix;
    }

    /// <summary>The entries r + β Σ p v of every state's matrix game, row by row.</summary>
    private static List<double> Payoffs(MarkovGame game, IReadOnlyList<double> v)
    {
        List<double> payoffs = [];
        for (int state = 0; state < game.StateCount; state++)
        {
            for (int a = 0; a < game.FirstActionCount(state); a++)
            {
                for (int b = 0; b < game.SecondActionCount(state, a); b++)
                {
                    Outcome outcome = game.Outcome(state, a, b);
                    double expected = 0;
                    for (int k = 0; k < outcome.Successors.Length; k++)
                    {
                        expected += outcome.Probabilities[k] * v[outcome.Successors[k]];
                    }

                    payoffs.Add(outcome.Reward + (game.Discount * expected));
                }
            }
        }

        return payoffs;
    }
}
