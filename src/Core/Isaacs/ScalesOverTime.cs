namespace StochasticGames.Isaacs;

/// <summary>
/// The <see cref="OwnScale"/> of each time step. Looking for one costs as much as a step on a small grid, so after a
/// step without one it is looked for again only when the number of steps or the largest |value| has doubled.
/// </summary>
internal sealed class ScalesOverTime(IsaacsProblem problem, double tolerance)
{
    private int steps;
    private double largestAtLastLook;

    /// <summary>That of the last step; null if its payoffs were not of mixed scales.</summary>
    public OwnScale? Last { get; private set; }

    /// <param name="now">The problem's functions at the step's time.</param>
    /// <param name="values">The step's converged values.</param>
    /// <param name="largest">The largest |value|.</param>
    public OwnScale? OfStep(IsaacsProblem now, double[] values, double largest)
    {
        steps++;
        if (Last is not null || int.IsPow2(steps) || largest > 2 * largestAtLastLook)
        {
            largestAtLastLook = largest;
            Last = OwnScale.Of(now, tolerance, values, largest, problem.Horizon!.Length);
        }

        return Last;
    }
}
