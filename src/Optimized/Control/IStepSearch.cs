using StochasticGames.Control;

namespace StochasticGames.Optimized.Control;

/// <summary>The work of a finite horizon on one line of nodes, which is named by its first.</summary>
internal interface IStepSearch
{
    void WriteTerminal(Stage stage, int origin);

    /// <summary>Writes the line's part of the stage before <paramref name="later"/>.</summary>
    void StepBack(Stage later, Stage stage, int origin);
}
