using StochasticGames.Finite;

namespace StochasticGames.Reference.Finite;

/// <summary>
/// Finds the states in which a <see cref="Claim"/> holds, by the nested fixed point of de Alfaro, Henzinger and
/// Kupferman (1998) for reaching a set almost surely. A choice is safe if it loses nothing and stays in the region,
/// whatever the opponent does. The region shrinks until each of its states has safe choices that, if the claim needs
/// it, also have a chance to arrive: at the end of the game, or where the claim is already proven.
/// </summary>
internal sealed class SureRegion(MarkovGame game, Claim claim, Grace grace)
{
    /// <summary>What the player may play in each state of the region where the claim is not yet proven.</summary>
    private readonly Dictionary<int, List<Choice>> choices = [];

    private bool MovesFirst => claim.Player == game.FirstPlayer;

    /// <summary>Whether the opponent sees the player's action before choosing.</summary>
    private bool IsSeen => game.Moves != Moves.Simultaneous && MovesFirst;

    /// <summary>Whether the player sees the opponent's action before choosing.</summary>
    private bool Sees => game.Moves != Moves.Simultaneous && !MovesFirst;

    /// <summary>Adds the claim to the bounds wherever it holds, with a strategy that makes it good.</summary>
    public void Prove(TotalBounds bounds)
    {
        HashSet<int> proven = StatesMeetingClaim(bounds.Of(claim.Player));

        // The claim can hold only where the opponent's guarantee allows it.
        HashSet<int> region = StatesMeetingClaim(bounds.Of(Players.Opponent(claim.Player)));
        int sizeBefore;
        do
        {
            sizeBefore = region.Count;
            DropUnsafeStates(region, proven);
            if (claim.MustArrive && region.Count == sizeBefore)
            {
                region = ArrivingStates(proven);
            }
        } while (region.Count < sizeBefore);

        if (choices.Count == 0)
        {
            return;
        }

        double noGuarantee = Players.Sign(claim.Player) * double.NegativeInfinity;
        double[] guarantee = Vectors.Tabulate(game.StateCount, i =>
            choices.ContainsKey(i) ? claim.Payoff : noGuarantee
        );
        bounds.Adopt(Strategy.Create(game, claim.Player, Weight), guarantee);
    }

    private HashSet<int> StatesMeetingClaim(double[] bound)
    {
        HashSet<int> states = [];
        for (int state = 0; state < game.StateCount; state++)
        {
            if (claim.IsMetBy(bound[state]))
            {
                states.Add(state);
            }
        }

        return states;
    }

    /// <summary>Finds the safe choices anew, and takes from the region the states that have too few.</summary>
    private void DropUnsafeStates(HashSet<int> region, HashSet<int> proven)
    {
        choices.Clear();
        foreach (int state in region.Except(proven).ToArray())
        {
            choices[state] = SafeChoices(state, region);
            if (!CoversEverySituation(state, choices[state]))
            {
                region.Remove(state);
            }
        }
    }

    private List<Choice> SafeChoices(int state, HashSet<int> region)
    {
        grace.Spend(1);
        List<ActionPair> pairs = ActionPair.All(game, state);
        HashSet<Choice> risky = [];
        foreach (ActionPair pair in pairs)
        {
            if (!IsSafe(state, pair, region))
            {
                risky.Add(ChoiceIn(pair));
            }
        }

        return [.. pairs.ConvertAll(ChoiceIn).Except(risky)];
    }

    private bool IsSafe(int state, ActionPair pair, HashSet<int> region)
    {
        Outcome outcome = game.Outcome(state, pair.First, pair.Second);
        foreach (int successor in outcome.Successors)
        {
            if (!region.Contains(successor))
            {
                return false;
            }
        }

        // A probability of 1 is paid on arrival. Until then, no step may lose any of it.
        bool keepsProbability = claim.Payoff == 1 && game.Discount == 1 && !outcome.MayEnd;
        return claim.IsMetBy(outcome.Reward) || keepsProbability;
    }

    /// <summary>Whether there is a choice for each action that the player may see.</summary>
    private bool CoversEverySituation(int state, List<Choice> safe)
    {
        int situations = Sees ? game.FirstActionCount(state) : 1;
        HashSet<int> covered = [.. safe.ConvertAll(choice => choice.Seen)];
        return covered.Count == situations;
    }

    /// <summary>Grows the set from which safe choices have a chance to arrive, and keeps only those choices.</summary>
    private HashSet<int> ArrivingStates(HashSet<int> proven)
    {
        HashSet<int> arriving = [.. proven];
        int sizeBefore;
        do
        {
            sizeBefore = arriving.Count;
            foreach (int state in choices.Keys.Except(arriving).ToArray())
            {
                grace.Spend(1);
                List<Choice> advancing = IsSeen ? AdvancingRow(state, arriving) : AdvancingAnswers(state, arriving);
                if (advancing.Count > 0)
                {
                    choices[state] = advancing;
                    arriving.Add(state);
                }
            }
        } while (arriving.Count > sizeBefore);

        return arriving;
    }

    /// <summary>For a player who is seen: one safe action that advances against every reply, or none.</summary>
    private List<Choice> AdvancingRow(int state, HashSet<int> arriving)
    {
        List<ActionPair> pairs = ActionPair.All(game, state);
        foreach (Choice choice in choices[state])
        {
            List<ActionPair> row = pairs.FindAll(pair => ChoiceIn(pair) == choice);
            if (row.TrueForAll(pair => Advances(state, pair, arriving)))
            {
                return [choice];
            }
        }

        return [];
    }

    /// <summary>
    /// For a player who is not seen: a safe choice that advances against each of the opponent's actions, or none at all
    /// if one action has no such answer. Played at random, they have a chance to advance whatever the opponent does.
    /// </summary>
    private List<Choice> AdvancingAnswers(int state, HashSet<int> arriving)
    {
        HashSet<Choice> safe = [.. choices[state]];
        Dictionary<int, Choice> answers = [];
        foreach (ActionPair pair in ActionPair.All(game, state))
        {
            if (safe.Contains(ChoiceIn(pair)) && Advances(state, pair, arriving))
            {
                int opposingAction = MovesFirst ? pair.Second : pair.First;
                answers.TryAdd(opposingAction, ChoiceIn(pair));
            }
        }

        int opposingActions = MovesFirst ? game.SecondActionCount(state, 0) : game.FirstActionCount(state);
        return answers.Count == opposingActions ? [.. answers.Values] : [];
    }

    /// <summary>Whether the pair may end the game, or lead to a state that is known to arrive.</summary>
    private bool Advances(int state, ActionPair pair, HashSet<int> arriving)
    {
        Outcome outcome = game.Outcome(state, pair.First, pair.Second);
        foreach (int successor in outcome.Successors)
        {
            if (arriving.Contains(successor))
            {
                return true;
            }
        }

        return outcome.MayEnd;
    }

    /// <summary>The choices are equally likely. With perfect information the first is enough.</summary>
    private double Weight(int state, int seen, int action)
    {
        if (!choices.TryGetValue(state, out List<Choice>? chosen))
        {
            // The strategy is not adopted here, so any weights will do.
            return 1;
        }

        var choice = new Choice(seen, action);
        if (game.HasPerfectInformation)
        {
            return choice == chosen.Find(other => other.Seen == seen) ? 1 : 0;
        }

        return chosen.Contains(choice) ? 1 : 0;
    }

    /// <summary>The player's part in a pair of actions.</summary>
    private Choice ChoiceIn(ActionPair pair)
    {
        if (MovesFirst)
        {
            return new Choice(Seen: 0, pair.First);
        }

        return new Choice(Seen: Sees ? pair.First : 0, pair.Second);
    }

    /// <summary>An action of the player, and the opponent's action if it replies to that.</summary>
    private readonly record struct Choice(int Seen, int Action);
}
