namespace StochasticGames.Isaacs;

/// <summary>
/// How to solve an Isaacs equation. A named method produces the same iterates in either engine, up to rounding and
/// ties.
/// </summary>
public enum IsaacsMethod
{
    /// <summary>The engine's choice.</summary>
    Auto,

    /// <summary>The fixed-point iteration of the Markov chain that the scheme defines.</summary>
    ValueIteration,

    /// <summary>The same in place, in the nodes' order.</summary>
    GaussSeidel,

    /// <summary>Algorithm 1 of Akian and Detournay, with sparse LU.</summary>
    PolicyIteration,

    /// <summary>The same with W(1, 1) cycles of classical multigrid: their section 5.1.</summary>
    AmgPi,

    /// <summary>AMGπ on ever finer grids, each started from the last: their section 5.2.</summary>
    Multilevel,
}
