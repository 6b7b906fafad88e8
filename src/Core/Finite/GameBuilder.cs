namespace StochasticGames.Finite;

/// <summary>
/// Builds a game from named states and actions, given in any order. States keep the order in which they are first
/// described. For millions of states, <see cref="IndexedGameBuilder"/> needs less memory.
/// </summary>
/// <example>
/// <code>
/// var game = new GameBuilder(discount: 0.9)
///     .Add("play", "heads", "heads", reward: 1, next: "play")
///     .Add("play", "heads", "tails", reward: -1, ("play", 0.5), ("over", 0.5))
///     .Terminal("over")
///     .Build();
/// </code>
/// </example>
public sealed class GameBuilder
{
    private readonly GameDraft draft;

    /// <summary>Begins a discounted game.</summary>
    /// <param name="discount">β, with 0 ≤ β &lt; 1.</param>
    /// <param name="moves">Who sees whose action.</param>
    public GameBuilder(double discount, Moves moves = Moves.Simultaneous)
        : this(new GameRules { Discount = discount, Moves = moves }) { }

    /// <summary>Begins a game under the given rules.</summary>
    /// <param name="rules">The criterion, the discount and the order of moves.</param>
    public GameBuilder(GameRules rules)
    {
        ArgumentNullException.ThrowIfNull(rules);
        draft = new GameDraft(rules);
    }

    /// <summary>Adds a pair of actions that leads to one state.</summary>
    /// <param name="state">The state, which is declared by its first mention here.</param>
    /// <param name="maxAction">MAX's action.</param>
    /// <param name="minAction">MIN's action.</param>
    /// <param name="reward">What MIN pays MAX.</param>
    /// <param name="next">The next state.</param>
    /// <returns>This builder.</returns>
    /// <exception cref="InvalidInputException">The reward is not finite, or a probability is not in [0, 1].</exception>
    public GameBuilder Add(string state, string maxAction, string minAction, double reward, string next) =>
        Add(state, maxAction, minAction, reward, (next, 1));

    /// <summary>Adds a pair of actions with its next states. With no next state, the pair ends the game.</summary>
    /// <param name="state">The state, which is declared by its first mention here.</param>
    /// <param name="maxAction">MAX's action.</param>
    /// <param name="minAction">MIN's action.</param>
    /// <param name="reward">What MIN pays MAX.</param>
    /// <param name="next">The next states, with their probabilities.</param>
    /// <returns>This builder.</returns>
    /// <exception cref="InvalidInputException">The reward is not finite, or a probability is not in [0, 1].</exception>
    public GameBuilder Add(
        string state,
        string maxAction,
        string minAction,
        double reward,
        params ReadOnlySpan<(string State, double Probability)> next
    ) => Add(state, draft.Actions.Id(maxAction), draft.Actions.Id(minAction), reward, next);

    /// <summary>Adds an action that leads to one state, where MAX alone chooses, as in an MDP.</summary>
    /// <param name="state">The state, which is declared by its first mention here.</param>
    /// <param name="action">MAX's action.</param>
    /// <param name="reward">What MAX earns.</param>
    /// <param name="next">The next state.</param>
    /// <returns>This builder.</returns>
    /// <exception cref="InvalidInputException">The reward is not finite, or a probability is not in [0, 1].</exception>
    public GameBuilder Add(string state, string action, double reward, string next) =>
        Add(state, action, reward, (next, 1));

    /// <summary>Adds an action with its next states, where MAX alone chooses, as in an MDP.</summary>
    /// <param name="state">The state, which is declared by its first mention here.</param>
    /// <param name="action">MAX's action.</param>
    /// <param name="reward">What MAX earns.</param>
    /// <param name="next">The next states, with their probabilities.</param>
    /// <returns>This builder.</returns>
    /// <exception cref="InvalidInputException">The reward is not finite, or a probability is not in [0, 1].</exception>
    public GameBuilder Add(
        string state,
        string action,
        double reward,
        params ReadOnlySpan<(string State, double Probability)> next
    ) => Add(state, draft.Actions.Id(action), NameTable.None, reward, next);

    /// <summary>
    /// Lets either player end the game in a state, by a further action named "stop". If both stop at once,
    /// <paramref name="min"/> is paid.
    /// </summary>
    /// <param name="state">A state that has actions.</param>
    /// <param name="max">What MIN pays if MAX stops; null if MAX cannot.</param>
    /// <param name="min">What MIN pays if MIN stops, which must not be less; null if MIN cannot.</param>
    /// <returns>This builder.</returns>
    public GameBuilder Stop(string state, double? max = null, double? min = null)
    {
        int id = draft.States.Id(state);
        draft.Declare(id);
        (double? Max, double? Min, int) earlier = draft.Stops.GetValueOrDefault(id);
        draft.Stops[id] = (max ?? earlier.Max, min ?? earlier.Min, 0);
        return this;
    }

    /// <summary>Declares a state in which the game is over. It is worth 0.</summary>
    /// <param name="state">The state.</param>
    /// <returns>This builder.</returns>
    public GameBuilder Terminal(string state)
    {
        draft.Declare(draft.States.Id(state));
        return this;
    }

    /// <summary>Validates the game. Every next state must have been given actions or declared terminal.</summary>
    /// <returns>The game.</returns>
    /// <exception cref="InvalidInputException">
    /// The description is not a game; the message names the state and actions.
    /// </exception>
    public MarkovGame Build() => draft.Build(minimize: false, consume: false);

    private GameBuilder Add(
        string state,
        int max,
        int min,
        double reward,
        ReadOnlySpan<(string State, double Probability)> next
    )
    {
        draft.AddOutcome(draft.States.Id(state), max, min, reward, line: 0);
        foreach ((string successor, double probability) in next)
        {
            draft.AddTransition(draft.States.Id(successor), probability);
        }

        return this;
    }
}
