using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Control;

/// <summary>The value of each choice at one node.</summary>
internal interface IChoiceValues
{
    double Of(int choice);
}

/// <summary>
/// Equals min over a of max over b, where the choices come in <i>plans</i>: one control, with a choice for each reply.
/// One reply that is no better for the controller than the best plan so far refutes a plan. The plan that won last time
/// is tried first, and against every other the reply that refuted the one before. So a search mostly reads one plan and
/// one choice of each other, and not all pairs. The order changes no bit of the value.
/// </summary>
internal static class AlphaBeta
{
    /// <param name="values">The values.</param>
    /// <param name="choices">Their number.</param>
    /// <param name="replies">The choices in a plan.</param>
    /// <param name="bound">A plan counts only if it is below this.</param>
    /// <param name="choice">Holds the choice to begin with, and receives the winner if there is one.</param>
    /// <returns>The least of the bound and the min-max.</returns>
    [MethodImpl(Kernel.Inline)]
    public static double MinMax<TValues>(TValues values, int choices, int replies, double bound, ref int choice)
        where TValues : struct, IChoiceValues
    {
        int reply = choice % replies;
        int first = choice - reply;
        double best = bound;
        for (int tried = 0; tried < choices; tried += replies)
        {
            double greatest = double.NegativeInfinity;
            int b = reply;
            for (int count = 0; count < replies && greatest < best; count++)
            {
                double value = values.Of(first + b);
                if (value > greatest)
                {
                    greatest = value;
                    reply = b;
                }

                b = b + 1 == replies ? 0 : b + 1;
            }

            if (greatest < best)
            {
                best = greatest;
                choice = first + reply;
            }

            first = first + replies == choices ? 0 : first + replies;
        }

        return best;
    }
}
