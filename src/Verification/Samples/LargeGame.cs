using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Finite;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// A game large enough for threads, long rows and the iterative linear solvers. It is described by its recipe.
/// </summary>
internal sealed record LargeGame(LargeGame.Graph Shape, int Side, int Rows, int Columns, GameRules Rules, int Seed)
{
    /// <summary>If the game may end, one state in so many ends it half the time.</summary>
    private const int ExitSpacing = 97;

    /// <summary>One state in so many is a hub.</summary>
    private const int HubSpacing = 1000;

    private const int RandomSuccessors = 4;
    private const int RingSuccessors = 3;
    private const int LeastHubSuccessors = 150;
    private const int MostHubSuccessors = 169;

    internal enum Graph
    {
        /// <summary>Successors anywhere: it mixes at once.</summary>
        Random,

        /// <summary>Neighbours on a square: it diffuses.</summary>
        Grid,

        /// <summary>The next few states of a ring: it drifts.</summary>
        Ring,

        /// <summary>A ring on which a few states lead almost everywhere.</summary>
        Hubs,
    }

    public static Gen<LargeGame> Discounted { get; } =
        from shape in Turns.Among("shape", Enum.GetValues<Graph>())
        from side in Gen.Choose(45, 65)
        from rows in Gen.Choose(2, 4)
        from columns in Gen.Choose(1, 3)
        from rules in DiscountedRules
        from seed in GameGenerator.Salts
        select new LargeGame(shape, side, rows, columns, rules, seed);

    private static Gen<GameRules> DiscountedRules =>
        from moves in Turns.Among("moves", Enum.GetValues<Moves>())
        from discount in Turns.Among("discount", 0.9, 0.99, 0.9999)
        from substochastic in GameGenerator.OneIn(2)
        select new GameRules
        {
            Discount = discount,
            Moves = moves,
            Substochastic = substochastic,
        };

    private int StateCount => Side * Side;

    /// <summary>The game, with rewards in [0, 1).</summary>
    public MarkovGame Build()
    {
        var random = new Random(Seed);
        var builder = new IndexedGameBuilder(StateCount, Rules);
        for (int state = 0; state < StateCount; state++)
        {
            builder.State();
            for (int row = 0; row < Rows; row++)
            {
                builder.Action();
                for (int column = 0; column < Columns; column++)
                {
                    builder.Outcome(random.NextDouble());
                    AddTransitions(builder, state, random);
                }
            }
        }

        return Exhibits.Note(builder.Build());
    }

    private void AddTransitions(IndexedGameBuilder builder, int state, Random random)
    {
        List<(int State, double Weight)> steps = [];
        foreach (int successor in Successors(state, random))
        {
            steps.Add((successor, 1 + random.NextDouble()));
        }

        double mass = Mass(state);
        double sum = steps.Sum(step => step.Weight);
        foreach ((int successor, double weight) in steps)
        {
            builder.To(successor, mass * weight / sum);
        }
    }

    /// <summary>The probability that play goes on from a state.</summary>
    private double Mass(int state)
    {
        if (!Rules.Substochastic)
        {
            return 1;
        }

        if (state % ExitSpacing == 0)
        {
            return 0.5;
        }

        return Shape == Graph.Random ? 0.999 : 1;
    }

    private IEnumerable<int> Successors(int state, Random random)
    {
        return Shape switch
        {
            Graph.Grid => Neighbours(state),
            Graph.Random => Anywhere(RandomSuccessors),
            Graph.Hubs when state % HubSpacing == 0 => Anywhere(random.Next(LeastHubSuccessors, MostHubSuccessors + 1)),
            _ => Enumerable.Range(state, RingSuccessors).Select(successor => successor % StateCount),
        };

        IEnumerable<int> Anywhere(int count) => Enumerable.Range(0, count).Select(_ => random.Next(StateCount));
    }

    /// <summary>A step off the square stays where it is.</summary>
    private int[] Neighbours(int state)
    {
        int x = state % Side;
        int y = state / Side;
        int left = x > 0 ? state - 1 : state;
        int right = x < Side - 1 ? state + 1 : state;
        int below = y > 0 ? state - Side : state;
        int above = y < Side - 1 ? state + Side : state;
        return [left, right, below, above];
    }
}
