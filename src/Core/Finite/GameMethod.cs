namespace StochasticGames.Finite;

/// <summary>
/// How to solve a finite game. A named method produces its paper's iterates in either engine, up to rounding and ties.
/// </summary>
public enum GameMethod
{
    /// <summary>The engine's choice. Under discounting it always converges, as far as rounding allows.</summary>
    Auto,

    /// <summary>
    /// Shapley's iteration v ← Uv; for the average criterion, Kushner's relative value iteration (3.1).
    /// </summary>
    ValueIteration,

    /// <summary>Algorithm A of Ohno and Zdrzałka: fix MIN's saddle strategy and solve MAX's MDP.</summary>
    HoffmanKarp,

    /// <summary>Algorithm B, of Pollatschek and Avi-Itzhak: evaluate both saddle strategies. It may cycle.</summary>
    Newton,

    /// <summary>Algorithm A′: one step of U, then m steps of U_g.</summary>
    ModifiedHoffmanKarp,

    /// <summary>Algorithm B′: one step of U, then m steps of L(f, g). It may cycle.</summary>
    ModifiedNewton,

    /// <summary>
    /// Algorithm 1 of Akian and Detournay, for turn-based games and MDPs: fix MAX's policy and solve MIN's MDP.
    /// </summary>
    PolicyIteration,

    /// <summary>Kushner's (2.3): value iteration in place, in the order of <see cref="GameOptions.Order"/>.</summary>
    GaussSeidel,

    /// <summary><see cref="PolicyIteration"/> with aggregation multigrid for the linear systems: AMGπ.</summary>
    AmgPi,
}
