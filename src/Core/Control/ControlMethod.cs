namespace StochasticGames.Control;

/// <summary>
/// How to solve a control problem. A named method produces the same iterates in either engine, up to rounding and ties.
/// </summary>
public enum ControlMethod
{
    /// <summary>The engine's choice.</summary>
    Auto,

    /// <summary>Algorithms 1 and 2 of Alla, Falcone and Kalise.</summary>
    ValueIteration,

    /// <summary>GSVI: in place and in the nodes' order, with each node's equation solved for its own value.</summary>
    GaussSeidel,

    /// <summary>AMVI: from a subsolution V ≤ TV, along TV − V as far as it stays one. Not for games.</summary>
    Monotone,

    /// <summary>Algorithm 3. In a game, each policy is evaluated against the opponent's best replies.</summary>
    PolicyIteration,

    /// <summary>Algorithm 4: value iteration on a coarse mesh, then policy iteration.</summary>
    Accelerated,
}
