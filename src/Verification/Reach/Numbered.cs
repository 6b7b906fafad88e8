using StochasticGames.Grids;

namespace StochasticGames.Verification.Reach;

internal static class Numbered
{
    /// <summary>
    /// The controls 0, 1, …, so that a problem's functions and a solution both tell which one is meant.
    /// </summary>
    public static ControlSet Controls(string name, int count) =>
        ControlSet.Of(name, Enumerable.Range(0, count).Select(number => (double)number));
}
