namespace StochasticGames.Verification.Reach;

/// <summary>Where in a list of actions the good ones are.</summary>
internal enum PlantedPlace
{
    Last,
    First,
    Anywhere,
}

/// <summary>Random matrix games whose value is 0 by construction.</summary>
internal static class PlantedMatrix
{
    /// <summary>An action that is not played loses at least this, which no tolerance of the gate excuses.</summary>
    private const double LeastGap = 0.05;

    /// <summary>
    /// From a random A, and strategies x and y, makes Mᵢⱼ = Aᵢⱼ − (xᵀA)ⱼ − (Ay)ᵢ + xᵀAy − rᵢ + cⱼ, where the gaps r and
    /// c are 0 for the actions that are played. Then xᵀM = c ≥ 0 and My = −r ≤ 0, so x and y are optimal.
    /// </summary>
    /// <param name="rows">MAX's actions.</param>
    /// <param name="columns">MIN's actions.</param>
    /// <param name="played">How many actions each player mixes. With 1 there is a saddle point.</param>
    /// <param name="place">Where one of them is.</param>
    /// <param name="random">Draws the rest.</param>
    public static double[,] Of(int rows, int columns, int played, PlantedPlace place, Random random)
    {
        double[] x = Strategy(rows, played, place, random);
        double[] y = Strategy(columns, played, place, random);
        double[,] matrix = new double[rows, columns];
        double[] againstX = new double[columns];
        double[] againstY = new double[rows];
        double value = 0;
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                matrix[i, j] = random.NextDouble();
                againstX[j] += x[i] * matrix[i, j];
                againstY[i] += matrix[i, j] * y[j];
                value += x[i] * matrix[i, j] * y[j];
            }
        }

        double[] rowGaps = Gaps(x, random);
        double[] columnGaps = Gaps(y, random);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                double centred = matrix[i, j] - againstX[j] - (againstY[i] - value);
                matrix[i, j] = centred - rowGaps[i] + columnGaps[j];
            }
        }

        return matrix;
    }

    private static double[] Strategy(int actions, int played, PlantedPlace place, Random random)
    {
        int placed = place switch
        {
            PlantedPlace.Last => actions - 1,
            PlantedPlace.First => 0,
            _ => random.Next(actions),
        };
        int[] others = [.. Enumerable.Range(0, actions).Where(action => action != placed)];
        random.Shuffle(others);

        double[] weights = new double[actions];
        foreach (int action in others.Prepend(placed).Take(played))
        {
            weights[action] = 1 + random.NextDouble();
        }

        double sum = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / sum);
    }

    private static double[] Gaps(double[] strategy, Random random) =>
        Array.ConvertAll(strategy, weight => weight > 0 ? 0 : LeastGap + random.NextDouble());
}
