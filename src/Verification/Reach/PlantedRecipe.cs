using StochasticGames.Finite;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// A game in its plainest form that is large in one dimension, with its solution. Its last state is the end: under a
/// total reward, play stays there and is paid nothing.
/// </summary>
internal sealed record PlantedRecipe(FiniteDimension Dimension, int Size, GameFamily Family, Criterion Criterion)
{
    /// <summary>
    /// The discount, or the chance of a step not to lead to the end. A dozen sweeps then solve the game.
    /// </summary>
    private const double Continuation = 0.25;

    private const double AverageGain = 1.3;

    /// <summary>Besides the end, where states are not the large dimension.</summary>
    private const int FewStates = 4;

    /// <summary>What leaving a corridor pays at once, at most. Walking to its end is worth over 1/e.</summary>
    private const double Bribe = 0.01;

    private static readonly PlantedPlace[] Places = Enum.GetValues<PlantedPlace>();

    /// <summary>One game for each order of moves that the family has.</summary>
    public IEnumerable<PlantedGame> Games(int seed)
    {
        Moves[] orders = Family == GameFamily.TurnBased ? [Moves.MaxFirst, Moves.MinFirst] : [Moves.Simultaneous];
        bool isCorridor =
            Dimension
            is FiniteDimension.LengthOfPlay
                or FiniteDimension.MaxImprovements
                or FiniteDimension.MinImprovements;
        foreach (Moves moves in orders)
        {
            var random = new Random(seed);
            yield return isCorridor ? Corridor(moves, random) : Mixing(moves, random);
        }
    }

    private PlantedBuilder Builder(Moves moves, double discount, double[] values)
    {
        var rules = new GameRules
        {
            Criterion = Criterion,
            Moves = moves,
            Discount = Criterion == Criterion.Discounted ? discount : null,
        };
        return new PlantedBuilder(rules, values, Criterion == Criterion.Average ? AverageGain : 0);
    }

    /// <summary>A game that soon forgets where it began. Its first few states are the wide ones.</summary>
    private PlantedGame Mixing(Moves moves, Random random)
    {
        int end = Dimension is FiniteDimension.States or FiniteDimension.Successors ? Size : FewStates;
        double[] values = [.. Enumerable.Range(0, end).Select(_ => 1 + random.NextDouble()), 0];
        bool hasRoomForOneWideState = Size > FiniteSizes.PastAByte || Dimension == FiniteDimension.BothActions;
        int wideStates = hasRoomForOneWideState ? 1 : Places.Length;

        PlantedBuilder builder = Builder(moves, Continuation, values);
        for (int state = 0; state < end; state++)
        {
            bool isWide = state < wideStates;
            bool leadsEverywhere = isWide && Dimension == FiniteDimension.Successors;
            int ahead = (state + 1) % end;
            builder.Add(Advantages(isWide, Places[state % Places.Length], random), (_, _) =>
                Steps(leadsEverywhere ? Enumerable.Range(0, end) : [ahead, random.Next(end)], end, random)
            );
        }

        // Under the average criterion play starts again, so that the gain depends on all of the game.
        builder.Add(Criterion == Criterion.Average ? [(0, 0.5), (end, 0.5)] : [(end, 1)]);
        PlantedGame planted = builder.Build(duration: 1 / (1 - Continuation));
        return Criterion == Criterion.Average ? planted with { TellingStates = 1 } : planted;
    }

    private double[,] Advantages(bool isWide, PlantedPlace place, Random random)
    {
        (int rows, int columns) = Actions(isWide);
        int mixed = Math.Max(2, Math.Min(rows, columns) / 2);
        int played = Family == GameFamily.Simultaneous ? mixed : 1;
        return PlantedMatrix.Of(rows, columns, played, place, random);
    }

    /// <summary>How many actions MAX and MIN have in a state.</summary>
    private (int Rows, int Columns) Actions(bool isWide)
    {
        int narrowSide = Family == GameFamily.Mdp || Size > FiniteSizes.PastAThousand ? 1 : 3;
        return Dimension switch
        {
            FiniteDimension.MaxActions when isWide => (Size, narrowSide),
            FiniteDimension.MinActions when isWide => (narrowSide, Size),
            FiniteDimension.BothActions when isWide => (Size, Size),
            _ => (2, Family == GameFamily.Mdp ? 1 : 2),
        };
    }

    private (int State, double Probability)[] Steps(IEnumerable<int> successors, int end, Random random)
    {
        (int State, double Weight)[] steps = [.. successors.Distinct().Select(s => (s, 1 + random.NextDouble()))];
        double sum = steps.Sum(step => step.Weight);
        if (Criterion == Criterion.Discounted)
        {
            return [.. steps.Select(step => (step.State, step.Weight / sum))];
        }

        return [.. steps.Select(step => (step.State, Continuation * step.Weight / sum)), (end, 1 - Continuation)];
    }

    /// <summary>
    /// Only the last step of a corridor pays, and its cells are shuffled so that no order of sweeps follows it. Where
    /// a player may leave for a bribe, each round of policy iteration persuades one more cell to walk on.
    /// </summary>
    private PlantedGame Corridor(Moves moves, Random random)
    {
        int end = Size;
        int[] cells = [.. Enumerable.Range(0, Size)];
        random.Shuffle(cells);

        double discount = Criterion == Criterion.Discounted ? Size / (Size + 1.0) : 1;
        double sign = Dimension == FiniteDimension.MinImprovements ? -1 : 1;
        double[] values = new double[Size + 1];
        int[] ahead = new int[Size];
        values[cells[^1]] = sign;
        ahead[cells[^1]] = end;
        for (int k = Size - 2; k >= 0; k--)
        {
            values[cells[k]] = discount * values[cells[k + 1]];
            ahead[cells[k]] = cells[k + 1];
        }

        PlantedBuilder builder = Builder(moves, discount, values);
        for (int state = 0; state < Size; state++)
        {
            (int, double)[] walk = [(ahead[state], 1)];
            if (Dimension == FiniteDimension.LengthOfPlay)
            {
                builder.Add(walk);
                continue;
            }

            // The bribes shrink along the corridor, so that walking on to the next one is no improvement.
            double bribe = sign * Bribe * (1 - (Array.IndexOf(cells, state) / (2.0 * Size)));
            double[,] leaveOrWalk = Dimension == FiniteDimension.MaxImprovements ? new double[2, 1] : new double[1, 2];
            leaveOrWalk[0, 0] = bribe - values[state];
            builder.Add(leaveOrWalk, (maxAction, minAction) => maxAction + minAction == 0 ? [(end, 1)] : walk);
        }

        builder.Add((end, 1));
        PlantedGame planted = builder.Build(duration: Size + 1);
        return Criterion == Criterion.Average ? planted with { TellingStates = 0 } : planted;
    }
}
