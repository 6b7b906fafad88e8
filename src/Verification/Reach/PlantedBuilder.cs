using StochasticGames.Finite;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// Builds a game around given values v and gain g. An outcome's reward is g + v(s) − βΣPv plus an advantage, and each
/// state's matrix of advantages has the value 0. So Uv = v + g.
/// </summary>
internal sealed class PlantedBuilder(GameRules rules, double[] values, double gain)
{
    private readonly IndexedGameBuilder builder = new(values.Length, rules);
    private int state;

    /// <summary>Adds the next state.</summary>
    /// <param name="advantages">By MAX's action and MIN's, whoever moves first.</param>
    /// <param name="next">From the same two actions to the successors.</param>
    public void Add(double[,] advantages, Func<int, int, (int State, double Probability)[]> next)
    {
        bool minIsFirst = rules.Moves == Moves.MinFirst;
        int firstActions = advantages.GetLength(minIsFirst ? 1 : 0);
        int secondActions = advantages.GetLength(minIsFirst ? 0 : 1);

        builder.State();
        for (int first = 0; first < firstActions; first++)
        {
            builder.Action();
            for (int second = 0; second < secondActions; second++)
            {
                int maxAction = minIsFirst ? second : first;
                int minAction = minIsFirst ? first : second;
                AddOutcome(advantages[maxAction, minAction], next(maxAction, minAction));
            }
        }

        state++;
    }

    /// <summary>Adds a state in which nobody has a choice.</summary>
    public void Add(params (int State, double Probability)[] next) => Add(new double[1, 1], (_, _) => next);

    /// <param name="duration">How many steps of play count, at most.</param>
    public PlantedGame Build(double duration) => new(Exhibits.Note(builder.Build()), values, gain, duration);

    private void AddOutcome(double advantage, (int State, double Probability)[] next)
    {
        double expected = next.Sum(step => step.Probability * values[step.State]);
        double difference = values[state] - ((rules.Discount ?? 1) * expected);
        builder.Outcome(gain + difference + advantage);
        foreach ((int successor, double probability) in next)
        {
            builder.To(successor, probability);
        }
    }
}
