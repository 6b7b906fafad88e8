namespace StochasticGames.Control;

/// <summary>Solves control problems: with an infinite horizon, with a finite one, and of minimum time.</summary>
public interface IControlSolver
{
    /// <summary>
    /// Finds the scheme's fixed point, or the values at time 0 of a finite horizon. Cancellation does not throw: it
    /// returns the answer so far.
    /// </summary>
    /// <param name="problem">The problem, with its grid.</param>
    /// <param name="options">The method and when to stop; null for the defaults.</param>
    /// <param name="cancellation">Stops the solve at its last whole iterate.</param>
    /// <returns>The values or times and their feedback, with a status that says whether they converged.</returns>
    /// <exception cref="InvalidInputException">
    /// The problem or an option is unusable; the message names the key and the point.
    /// </exception>
    ControlSolution Solve(
        ControlProblem problem,
        ControlOptions? options = null,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// The scheme's operator T: (2.7) of Alla, Falcone and Kalise, or for minimum time (2.12), in the Kruzhkov
    /// variable. A node from which the state cannot be kept in the box gets a large constant, which no other node
    /// reads.
    /// </summary>
    /// <param name="problem">The problem, with its grid.</param>
    /// <param name="values">V, with a number for each node.</param>
    /// <returns>TV, in a new array.</returns>
    /// <exception cref="InvalidInputException">The problem is unusable, or has a finite horizon.</exception>
    /// <exception cref="ArgumentOutOfRangeException">There are more or fewer values than nodes.</exception>
    double[] Apply(ControlProblem problem, ReadOnlySpan<double> values);
}
