using StochasticGames.Finite;

namespace StochasticGames.Benchmarks.Models;

/// <summary>The finite games that are measured, built through the public API.</summary>
internal static class FiniteModels
{
    private static readonly (int X, int Y)[] Steps = [(1, 0), (0, 1), (-1, 0), (0, -1)];
    private static readonly (int X, int Y)[] StayOrStep = [(0, 0), .. Steps];

    /// <summary>A <see cref="Random"/> game in which only MAX chooses.</summary>
    public static MarkovGame RandomMdp(int states, int actions, int successors, double discount) =>
        Random(states, rows: actions, columns: 1, successors, discount);

    /// <summary>
    /// Uniform rewards, and successors drawn uniformly with random weights: a chain that mixes in a few steps.
    /// </summary>
    public static MarkovGame Random(int states, int rows, int columns, int successors, double discount, int seed = 1)
    {
        var random = new Random(seed);
        var builder = new IndexedGameBuilder(states, new GameRules { Discount = discount });
        builder.Reserve(states * rows, states * rows * columns, states * rows * columns * successors);
        double[] weights = new double[successors];
        for (int state = 0; state < states; state++)
        {
            builder.State();
            for (int row = 0; row < rows; row++)
            {
                builder.Action();
                for (int column = 0; column < columns; column++)
                {
                    AddOutcome();
                }
            }
        }

        return builder.Build();

        void AddOutcome()
        {
            builder.Outcome(random.NextDouble());
            double sum = 0;
            for (int k = 0; k < successors; k++)
            {
                weights[k] = 1 - random.NextDouble(); // In (0, 1], so that no transition drops out.
                sum += weights[k];
            }

            foreach (double weight in weights)
            {
                builder.To(random.Next(states), weight / sum);
            }
        }
    }

    /// <summary>
    /// Pursuit on a torus. The state is the evader's position as the pursuer sees it. Both stay or step to a neighbour,
    /// at the same time; a step fails with the given probability. The evader, MAX, earns 1 per step until they share a
    /// cell.
    /// </summary>
    public static MarkovGame Pursuit(int side, double discount, double evaderSlip = 0.2, double pursuerSlip = 0.1)
    {
        var builder = new IndexedGameBuilder(side * side, new GameRules { Discount = discount });
        builder.State(); // State 0 is the capture, which is terminal.
        for (int state = 1; state < side * side; state++)
        {
            builder.State();
            foreach ((int X, int Y) evader in StayOrStep)
            {
                builder.Action();
                foreach ((int X, int Y) pursuer in StayOrStep)
                {
                    int bothMove = Moved(state, evader.X - pursuer.X, evader.Y - pursuer.Y);
                    int evaderMoves = Moved(state, evader.X, evader.Y);
                    int pursuerMoves = Moved(state, -pursuer.X, -pursuer.Y);
                    builder
                        .Outcome(1)
                        .To(bothMove, (1 - evaderSlip) * (1 - pursuerSlip))
                        .To(evaderMoves, (1 - evaderSlip) * pursuerSlip)
                        .To(pursuerMoves, evaderSlip * (1 - pursuerSlip))
                        .To(state, evaderSlip * pursuerSlip);
                }
            }
        }

        return builder.Build();

        int Moved(int state, int dx, int dy)
        {
            int x = ((state % side) + dx + side) % side;
            int y = ((state / side) + dy + side) % side;
            return x + (side * y);
        }
    }

    /// <summary>
    /// A walker in a walled square steps where it wants with probability <paramref name="control"/>, and otherwise at
    /// random. It earns 1 in one corner and nothing elsewhere, so what it learns must cross the whole grid.
    /// </summary>
    public static MarkovGame Grid(int side, double discount, double control = 0.2)
    {
        var builder = new IndexedGameBuilder(side * side, new GameRules { Discount = discount });
        int corner = (side * side) - 1;
        double atRandom = (1 - control) / Steps.Length;
        for (int state = 0; state < side * side; state++)
        {
            builder.State();
            foreach ((int X, int Y) wanted in Steps)
            {
                builder.Action().Outcome(state == corner ? 1 : 0);
                foreach ((int X, int Y) taken in Steps)
                {
                    int x = Math.Clamp((state % side) + taken.X, 0, side - 1);
                    int y = Math.Clamp((state / side) + taken.Y, 0, side - 1);
                    builder.To(x + (side * y), taken == wanted ? atRandom + control : atRandom);
                }
            }
        }

        return builder.Build();
    }
}
