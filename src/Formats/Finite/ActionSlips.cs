using StochasticGames.Finite;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>Finds two actions of one player in one state that look like one action, spelt in two ways.</summary>
internal static class ActionSlips
{
    /// <summary>Typing errors are sought between all pairs of names, so only among this many.</summary>
    private const int MostNamesCompared = 200;

    private static readonly Player[] Players = [Player.Max, Player.Min];

    /// <summary>One warning for each group of like names of which a player has two in one state.</summary>
    public static IEnumerable<string> Find(GameDraft draft)
    {
        Dictionary<int, int> groups = Groups(draft);
        if (groups.Count == 0)
        {
            yield break;
        }

        Dictionary<(int State, Player Player, int Group), int> firstSeen = [];
        HashSet<int> reported = [];
        for (int index = 0; index < draft.Pieces.Count; index++)
        {
            GameDraft.Piece piece = draft.Pieces[index];
            foreach (Player player in Players)
            {
                int action = player == Player.Max ? piece.Max : piece.Min;
                if (!groups.TryGetValue(action, out int group))
                {
                    continue;
                }

                firstSeen.TryAdd((piece.State, player, group), action);
                int earlier = firstSeen[(piece.State, player, group)];
                if (earlier != action && reported.Add(group))
                {
                    yield return Describe(draft, piece, earlier, action);
                }
            }
        }
    }

    /// <summary>
    /// A blank cell is a player without a choice. Beside named ones, it is more likely a merged cell that means "as
    /// above".
    /// </summary>
    public static IEnumerable<string> Blanks(GameDraft draft)
    {
        // With simultaneous moves, such a table lacks pairs and is refused. The second mover is not looked at, since it
        // may well have a choice after one action and none after another.
        if (draft.Rules.Moves == Moves.Simultaneous)
        {
            return [];
        }

        bool?[] isBlank = new bool?[draft.States.Names.Count];
        foreach (GameDraft.Piece piece in draft.Pieces.From(0))
        {
            bool blankHere = (draft.Rules.Moves == Moves.MaxFirst ? piece.Max : piece.Min) == NameTable.None;
            isBlank[piece.State] ??= blankHere;
            if (isBlank[piece.State] != blankHere)
            {
                string state = draft.DescribeState(piece.State);
                return
                [
                    $"in {state}, the first mover's action is blank in some lines, which makes an action of its own",
                ];
            }
        }

        return [];
    }

    /// <summary>For each action whose name is like another's, the first of those names.</summary>
    private static Dictionary<int, int> Groups(GameDraft draft)
    {
        IReadOnlyList<string> names = draft.Actions.Names;

        // Where rows must sum to 1, one that a typing error has split is refused anyway.
        bool seeksTypos = draft.Rules.Substochastic && draft.RewardsOnTransitions && names.Count <= MostNamesCompared;
        Dictionary<string, int> firstWithKey = [];
        Dictionary<int, int> groups = [];
        for (int action = 0; action < names.Count; action++)
        {
            string key = NameKey.Of(names[action]);
            int first;
            if (firstWithKey.TryAdd(key, action))
            {
                first = seeksTypos ? FirstNear(names, action) : action;
            }
            else
            {
                int twin = firstWithKey[key];
                first = NameKey.DifferInLayout(names[twin], names[action]) ? action : twin;
            }

            if (first != action)
            {
                groups.TryAdd(first, first);
                groups[action] = groups[first];
            }
        }

        return groups;
    }

    /// <summary>
    /// The first action for which this one could be a typing error; itself if there is none before it.
    /// </summary>
    private static int FirstNear(IReadOnlyList<string> names, int action)
    {
        string frame = Typo.Frame(names[action]);
        for (int other = 0; other < action; other++)
        {
            if (Typo.Frame(names[other]) == frame && Typo.Between(names[action], names[other], allowTwoSlips: false))
            {
                return other;
            }
        }

        return action;
    }

    private static string Describe(GameDraft draft, GameDraft.Piece piece, int earlier, int action)
    {
        string state = draft.DescribeState(piece.State);
        string both = $"{Wording.Quote(draft.Actions.Names[earlier])} and {Wording.Quote(draft.Actions.Names[action])}";
        return $"in {state}, {both} are two actions; are they meant to be one?";
    }
}
