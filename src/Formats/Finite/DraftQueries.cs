using StochasticGames.Finite;

namespace StochasticGames.Formats.Finite;

/// <summary>Questions that several readers put to a draft.</summary>
internal static class DraftQueries
{
    /// <summary>
    /// Whether a state has its place in the game. One that has only been a next state so far has none.
    /// </summary>
    public static bool IsDeclared(this GameDraft draft, int state) => draft.Position(state) >= 0;

    /// <summary>A state as messages name it, without any action.</summary>
    public static string DescribeState(this GameDraft draft, int state) =>
        draft.Describe(state, NameTable.None, NameTable.None);
}
