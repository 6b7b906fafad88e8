namespace StochasticGames.Control;

/// <summary>
/// Reads a number for each pair of controls as a matrix game: a row for each control, with its replies.
/// </summary>
internal static class PairTable
{
    /// <summary>The first pair that attains min over the controls of max over the replies.</summary>
    public static int MinMax(ReadOnlySpan<double> numbers, int replies)
    {
        int least = 0;
        for (int first = 0; first < numbers.Length; first += replies)
        {
            int greatest = first;
            for (int pair = first + 1; pair < first + replies; pair++)
            {
                if (numbers[pair] > numbers[greatest])
                {
                    greatest = pair;
                }
            }

            if (first == 0 || numbers[greatest] < numbers[least])
            {
                least = greatest;
            }
        }

        return least;
    }

    /// <summary>max over the replies of min over the controls: the value if the opponent had to choose first.</summary>
    public static double MaxMin(ReadOnlySpan<double> numbers, int replies)
    {
        double greatest = double.NegativeInfinity;
        for (int reply = 0; reply < replies; reply++)
        {
            double least = double.PositiveInfinity;
            for (int pair = reply; pair < numbers.Length; pair += replies)
            {
                least = Math.Min(least, numbers[pair]);
            }

            greatest = Math.Max(greatest, least);
        }

        return greatest;
    }
}
