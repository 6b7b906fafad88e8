namespace StochasticGames.Optimized.MeanField;

/// <summary>Where a step of <see cref="LogNewton"/> has led, and how long the whole step was.</summary>
/// <param name="State">The next iterate.</param>
/// <param name="CrowdChange">The largest |δℓ|, with the thin densities counted in proportion.</param>
/// <param name="LargestChange">The largest |δℓ| anywhere.</param>
/// <param name="IsWhole">Whether it was neither shortened nor left inaccurate.</param>
internal sealed record LogStep(LogState State, double CrowdChange, double LargestChange, bool IsWhole)
{
    /// <summary>A step that changes no density by more than this share has left none of them far off.</summary>
    public const double Settled = 1e-2;

    /// <summary>Whether its length says how far the solution is.</summary>
    public bool TellsError => IsWhole && LargestChange < Settled;
}

/// <summary>
/// Newton's steps in relative changes of the density, with their safeguards: Reference's <c>LogNewton</c>. The linear
/// systems are solved only as far as the caller asks.
/// </summary>
internal sealed class LogNewton(Scheme scheme)
{
    /// <summary>Below this share of the uniform density, a relative change counts for less.</summary>
    private const double ThinShare = 0.05;

    /// <summary>
    /// The linear model is believed down to this share of a density. <see cref="Tails"/> has the rest.
    /// </summary>
    private const double LeastFactor = 0.1;

    /// <summary>A step may change a difference of u by this multiple of the largest one.</summary>
    private const double MostSteepening = 3;

    /// <summary>So many steps of a run are taken before any is halved.</summary>
    private const int BoldSteps = 8;

    /// <summary>Below this change of the crowd, only the thin densities may be in a cycle.</summary>
    private const double SettledCrowd = 1e-3;

    /// <summary>A change that may be rounding, and so is never taken for a cycle.</summary>
    private const double TinyChange = 1e-6;

    /// <summary>Far from the solution, more halvings would leave the steps stuck before a kink.</summary>
    private const int MostHalvingsOfLongStep = 2;

    /// <summary>For a step that changes the crowd by less than its own size.</summary>
    private const int MostHalvingsOfShortStep = 6;

    /// <summary>After a reduction below this, the length of a step says how far the solution is.</summary>
    private const double AccurateReduction = 0.1;

    /// <summary>After a reduction below this, a step is worth going on from.</summary>
    private const double UsefulReduction = 0.5;

    private readonly LogSystem system = new(new LogEquations(scheme));

    private int steps;
    private double shortest;

    private LogEquations Equations => system.Equations;

    /// <summary>Begins a run of steps on one game.</summary>
    public void Restart()
    {
        steps = 0;
        shortest = double.PositiveInfinity;
    }

    /// <param name="state">Is left as it is.</param>
    /// <param name="viscosity">In place of the game's.</param>
    /// <param name="renewal">See <see cref="LogEquations.Renewal"/>.</param>
    /// <param name="reduction">How far to solve the linear system.</param>
    /// <returns>Null if there is no usable step.</returns>
    public LogStep? Step(LogState state, double viscosity, double renewal, double reduction)
    {
        try
        {
            scheme.Viscosity = viscosity;
            Evaluate(state, renewal);
            return Step(state, reduction);
        }
        finally
        {
            // Residuals are always reported for the game itself.
            scheme.Viscosity = scheme.Problem.Viscosity;
        }
    }

    /// <summary>How far a change of the costs would move a solution, to first order, relative to its size.</summary>
    /// <returns>NaN if that could not be found.</returns>
    public double Shift(LogState solution, double[] costChange, double reduction)
    {
        Evaluate(solution, renewal: 0);
        system.Load(isDamped: false);
        var rightSide = new LogState(solution.Entries);
        for (int entry = 0; entry < solution.Entries; entry++)
        {
            rightSide.U(entry) = costChange[entry];
        }

        LogState change = system.Solve(rightSide, reduction);
        State before = Equations.Plain;
        State after = before.Copy();
        for (int entry = 0; entry < solution.Entries; entry++)
        {
            after.U[entry] += change.U(entry);
            after.M[entry] *= 1 + change.L(entry);
        }

        return system.LastReduction < AccurateReduction ? before.DistanceTo(after, scheme.Data.LeastScale) : double.NaN;
    }

    /// <summary>Keeps the deepest basins. While new agents arrive in each, none is cut off.</summary>
    private void Evaluate(LogState state, double renewal)
    {
        List<Basin> basins = scheme.IsErgodic ? Basin.All(scheme, state) : [];
        int most = renewal > 0 ? 1 : (int)Thresholds.MostBasins.Value;
        Equations.Basins = [.. basins.OrderBy(basin => basin.Pass - state.L(basin.Peak)).Take(most)];
        Equations.Renewal = renewal;
        Equations.Evaluate(state);
    }

    private LogStep? Step(LogState state, double reduction)
    {
        if (!double.IsFinite(Vectors.Norm(Equations.Residuals.All)))
        {
            return null;
        }

        system.Load(isDamped: true);
        double misfit = system.Misfit();
        LogState excess = system.Solve(Equations.Residuals, reduction);
        double crowdChange = 0;
        double largestChange = 0;
        for (int entry = 0; entry < state.Entries; entry++)
        {
            double change = Math.Abs(excess.L(entry));
            crowdChange = Math.Max(crowdChange, change * Math.Min(1, Math.Exp(state.L(entry)) / ThinShare));
            largestChange = Math.Max(largestChange, change);
        }

        if (!(system.LastReduction < UsefulReduction) || !double.IsFinite(largestChange))
        {
            return null;
        }

        double steepest = SteepestDifference(state);
        double share = steepest > 0 ? Math.Min(1, MostSteepening * steepest / SteepestDifference(excess)) : 1;
        LogState next = Moved(state, excess, share);
        for (int halvings = MostHalvings(crowdChange, largestChange); halvings > 0; halvings--)
        {
            Equations.Evaluate(next);
            if (system.Misfit() < misfit)
            {
                break;
            }

            share /= 2;
            next = Moved(state, excess, share);
        }

        steps++;
        shortest = Math.Min(shortest, crowdChange);
        return new LogStep(next, crowdChange, largestChange, share == 1 && system.LastReduction < AccurateReduction);
    }

    private int MostHalvings(double crowdChange, double largestChange)
    {
        if (steps < BoldSteps)
        {
            return 0;
        }

        if (crowdChange >= Math.Max(shortest, TinyChange))
        {
            return crowdChange < 1 ? MostHalvingsOfShortStep : MostHalvingsOfLongStep;
        }

        return crowdChange < SettledCrowd && largestChange > LogStep.Settled ? MostHalvingsOfLongStep : 0;
    }

    private double SteepestDifference(LogState state)
    {
        double steepest = 0;
        for (int entry = 0; entry < state.Entries; entry++)
        {
            for (int axis = 0; axis < scheme.Torus.Dimension; axis++)
            {
                int neighbour = Equations.Neighbour(entry, Torus.UpperSide(axis));
                steepest = Math.Max(steepest, Math.Abs(state.U(entry) - state.U(neighbour)));
            }
        }

        return steepest;
    }

    /// <summary>u − share · δu and m(1 − share · δℓ), which is Newton's step in u and m.</summary>
    private LogState Moved(LogState state, LogState excess, double share)
    {
        var next = new LogState(state.Entries) { Lambda = state.Lambda - (share * excess.Lambda) };
        bool[] isTail = new bool[state.Entries];
        for (int entry = 0; entry < state.Entries; entry++)
        {
            double factor = 1 - (share * excess.L(entry));
            isTail[entry] = factor < LeastFactor;
            next.U(entry) = state.U(entry) - (share * excess.U(entry));
            next.L(entry) = state.L(entry) + Math.Log(Math.Max(factor, LeastFactor));
        }

        next.Normalize(scheme);
        if (isTail.Contains(true))
        {
            Equations.Evaluate(next);
            Tails.Thin(Equations, isTail);
            next.Normalize(scheme);
        }

        return next;
    }
}
