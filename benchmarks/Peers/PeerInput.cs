using StochasticGames.Finite;

namespace StochasticGames.Benchmarks.Peers;

/// <summary>The binary file that a peer reads. There is only one, so each save replaces the last.</summary>
internal static class PeerInput
{
    private static readonly string FilePath = Path.Combine(Peer.WorkDirectory, "input");

    /// <summary>Saves bare numbers, for the GLOP driver, and returns the file's path.</summary>
    public static string Save(IEnumerable<double> numbers)
    {
        using var file = new BinaryWriter(File.Create(FilePath));
        foreach (double number in numbers)
        {
            file.Write(number);
        }

        return FilePath;
    }

    /// <summary>
    /// Saves an MDP whose states all have the same number of actions, for mdp.py, and returns the file's path. The
    /// transitions are a matrix in compressed rows, with a row for each state and action.
    /// </summary>
    public static string Save(MarkovGame game)
    {
        int actions = game.FirstActionCount(0);
        int rows = game.StateCount * actions;
        using var file = new BinaryWriter(File.Create(FilePath));
        file.Write(game.StateCount);
        file.Write(actions);
        file.Write(game.TransitionCount);
        file.Write(game.Discount);
        file.Write(new GameOptions().Tolerance);
        for (int row = 0; row < rows; row++)
        {
            file.Write(OutcomeOf(row).Reward);
        }

        int rowStart = 0;
        file.Write(rowStart);
        for (int row = 0; row < rows; row++)
        {
            rowStart += OutcomeOf(row).Successors.Length;
            file.Write(rowStart);
        }

        for (int row = 0; row < rows; row++)
        {
            foreach (int successor in OutcomeOf(row).Successors)
            {
                file.Write(successor);
            }
        }

        for (int row = 0; row < rows; row++)
        {
            foreach (double probability in OutcomeOf(row).Probabilities)
            {
                file.Write(probability);
            }
        }

        return FilePath;

        Outcome OutcomeOf(int row) => game.Outcome(row / actions, row % actions, 0);
    }
}
