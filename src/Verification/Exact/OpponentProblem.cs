using Fractions;
using StochasticGames.Finite;

namespace StochasticGames.Verification.Exact;

/// <summary>
/// The MDP that is left when one player is held to a strategy. Rewards are as the opponent sees them, who therefore
/// maximizes. An opponent who sees a mixed first move has one decision for each move that it may see. A policy names
/// an option for each decision of each state.
/// </summary>
internal sealed class OpponentProblem
{
    public OpponentProblem(MarkovGame game, Strategy held)
    {
        Sign = held.Player == Player.Min ? 1 : -1;
        Endless = Sign * game.EndlessPayoff;
        States = new Decision[game.StateCount][];
        for (int state = 0; state < game.StateCount; state++)
        {
            States[state] = WithRewards(Decisions(game, held, state), reward => Sign * reward);
        }
    }

    private OpponentProblem(Decision[][] states) => States = states;

    /// <summary>The factor that turns what MIN pays into what the opponent gets, and back.</summary>
    public int Sign { get; }

    /// <summary>What the opponent gets from play that goes on for ever without reward.</summary>
    public double Endless { get; }

    /// <summary>The decisions of each state.</summary>
    public Decision[][] States { get; }

    /// <summary>The same moves, with this reward for every step.</summary>
    public OpponentProblem Paying(int reward) =>
        new(Array.ConvertAll(States, decisions => WithRewards(decisions, _ => reward)));

    /// <summary>The game's values as the opponent sees them.</summary>
    public Fraction[] FromGame(ReadOnlySpan<double> values) =>
        Array.ConvertAll(Rationals.Of(values), value => Sign * value);

    /// <summary>The opponent's values as the game's, rounded in the opponent's favour. Adding 0 avoids −0.</summary>
    public double[] ToGame(Fraction[] values) =>
        Array.ConvertAll(values, value => (Sign * Rationals.Ceiling(value)) + 0.0);

    /// <summary>Tv: one step ahead of v under the best options.</summary>
    public Fraction[] Apply(Fraction[] v)
    {
        var result = new Fraction[States.Length];
        for (int state = 0; state < States.Length; state++)
        {
            result[state] = Fraction.Zero;
            foreach (Decision decision in States[state])
            {
                result[state] += decision.Weight * decision.Options.Max(option => option.Payoff(v));
            }
        }

        return result;
    }

    /// <summary>Tv − v.</summary>
    public Fraction[] Residuals(Fraction[] v) => [.. Apply(v).Zip(v, (after, before) => after - before)];

    /// <summary>The first option of every decision.</summary>
    public int[][] FirstPolicy() => Array.ConvertAll(States, decisions => new int[decisions.Length]);

    /// <summary>The step that each state takes under a policy.</summary>
    public Lottery[] Chain(int[][] policy)
    {
        var chain = new Lottery[States.Length];
        for (int state = 0; state < States.Length; state++)
        {
            Fraction[] weights = [.. States[state].Select(decision => decision.Weight)];
            Lottery[] chosen = [.. States[state].Zip(policy[state], (decision, option) => decision.Options[option])];
            chain[state] = Lottery.Mix(weights, chosen);
        }

        return chain;
    }

    /// <summary>Switches each decision to its best option if that is strictly better.</summary>
    /// <returns>Whether any decision was switched.</returns>
    public bool Improve<T>(int[][] policy, Func<Lottery, T> merit)
        where T : IComparable<T>
    {
        bool improved = false;
        for (int state = 0; state < States.Length; state++)
        {
            for (int k = 0; k < States[state].Length; k++)
            {
                T[] merits = [.. States[state][k].Options.Select(merit)];
                int best = merits.Index().MaxBy(option => option.Item).Index;
                if (merits[best].CompareTo(merits[policy[state][k]]) > 0)
                {
                    policy[state][k] = best;
                    improved = true;
                }
            }
        }

        return improved;
    }

    private static Decision[] WithRewards(Decision[] decisions, Func<Fraction, Fraction> change) =>
        Array.ConvertAll(decisions, decision => decision.WithRewards(change));

    private static Decision[] Decisions(MarkovGame game, Strategy held, int state)
    {
        Lottery[][] table = Table(game, state);
        if (held.Player != game.FirstPlayer)
        {
            return [ChoiceOfRow(table, held, state)];
        }

        Fraction[] rowWeights = Rationals.Distribution(held.At(state));
        if (game.Moves == Moves.Simultaneous)
        {
            return [ChoiceOfColumn(table, rowWeights)];
        }

        // The opponent sees the row, and chooses within it.
        IEnumerable<Decision> replies = rowWeights.Zip(table, (weight, row) => new Decision(weight, row));
        return [.. replies.Where(decision => !decision.Weight.IsZero)];
    }

    /// <summary>The opponent picks a row, within which the held strategy mixes.</summary>
    private static Decision ChoiceOfRow(Lottery[][] table, Strategy held, int state)
    {
        var options = new Lottery[table.Length];
        for (int a = 0; a < options.Length; a++)
        {
            options[a] = Lottery.Mix(Rationals.Distribution(held.At(state, a)), table[a]);
        }

        return new Decision(Fraction.One, options);
    }

    /// <summary>The opponent picks a column, without seeing the row.</summary>
    private static Decision ChoiceOfColumn(Lottery[][] table, Fraction[] rowWeights)
    {
        var options = new Lottery[table[0].Length];
        for (int b = 0; b < options.Length; b++)
        {
            Lottery[] column = Array.ConvertAll(table, row => row[b]);
            options[b] = Lottery.Mix(rowWeights, column);
        }

        return new Decision(Fraction.One, options);
    }

    /// <summary>A row for each action of the first player, and in it an entry for each of the second.</summary>
    private static Lottery[][] Table(MarkovGame game, int state)
    {
        var table = new Lottery[game.FirstActionCount(state)][];
        for (int a = 0; a < table.Length; a++)
        {
            table[a] = new Lottery[game.SecondActionCount(state, a)];
            for (int b = 0; b < table[a].Length; b++)
            {
                table[a][b] = Lottery.Of(game, state, a, b);
            }
        }

        return table;
    }
}
