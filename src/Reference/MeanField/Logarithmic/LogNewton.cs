namespace StochasticGames.Reference.MeanField;

/// <summary>Where a step of <see cref="LogNewton"/> has led, and how long the whole step was.</summary>
/// <param name="End">The next iterate.</param>
/// <param name="CrowdChange">The largest |δℓ|, with the thin densities counted in proportion.</param>
/// <param name="LargestChange">The largest |δℓ| anywhere.</param>
/// <param name="IsWhole">Whether it was not shortened.</param>
internal sealed record LogStep(LogState End, double CrowdChange, double LargestChange, bool IsWhole)
{
    /// <summary>A step that changes no density by more than this share has left none of them far off.</summary>
    public const double Settled = 1e-2;

    /// <summary>Whether its length says how far the solution is.</summary>
    public bool TellsError => IsWhole && LargestChange < Settled;
}

/// <summary>A run of Newton's steps (5.1) in relative changes of the density, at one viscosity.</summary>
/// <remarks>
/// The step is u + δu and m(1 + δℓ). It has four safeguards, none of which acts near a regular solution:
/// <list type="number">
/// <item>Each HJB row is damped by its residual. In a room that nobody leaves, δu would be huge otherwise.</item>
/// <item>A step that would steepen u by much is shortened.</item>
/// <item>Where the density would all but vanish, <see cref="Tails"/> gives it.</item>
/// <item>Once the steps stop getting shorter, they are halved until the residual falls, since kinks make cycles.</item>
/// </list>
/// </remarks>
internal sealed class LogNewton(Scheme game, double renewal, LogState start)
{
    /// <summary>
    /// A residual R damps u at this multiple of the rate |R|/‖u‖, so that no step is far longer than u.
    /// </summary>
    private const double Damping = 0.5;

    /// <summary>A step may change a difference of u by this multiple of the largest one.</summary>
    private const double MostSteepening = 3;

    /// <summary>The linear model is believed down to this share of a density.</summary>
    private const double LeastFactor = 0.1;

    /// <summary>Below this share of the uniform density, a relative change counts for less.</summary>
    private const double ThinShare = 0.05;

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

    private LogState state = start;
    private LogState before = start;
    private int steps;
    private double shortest = double.PositiveInfinity;

    /// <returns>Null if there is no finite step.</returns>
    public LogStep? Step()
    {
        var equations = new LogEquations(game, state, renewal);
        double valueSize = State.Norm(state.U);
        double damping = valueSize > 0 ? Damping / valueSize : 0; // 1.
        var jacobian = new LogJacobian(equations, before, damping, hasBasins: renewal == 0);
        double[] residuals = jacobian.Residuals(equations);
        State change = jacobian.Solve(Array.ConvertAll(residuals, residual => -residual));
        if (!double.IsFinite(Vectors.Norm(change.ToVector())))
        {
            return null;
        }

        double steepest = SteepestDifference(state.U);
        double share = steepest > 0 ? Math.Min(1, MostSteepening * steepest / SteepestDifference(change.U)) : 1; // 2.
        LogState next = Moved(change, share); // 3.
        double crowdChange = CrowdChange(change);
        double largestChange = State.Norm(change.M);
        int mostHalvings = MostHalvings(crowdChange, largestChange); // 4.
        for (int halvings = 0; halvings < mostHalvings && !LowersResidual(next); halvings++)
        {
            share /= 2;
            next = Moved(change, share);
        }

        before = state;
        state = next;
        steps++;
        shortest = Math.Min(shortest, crowdChange);
        return new LogStep(next, crowdChange, largestChange, IsWhole: share == 1);

        bool LowersResidual(LogState trial) =>
            Vectors.Length(jacobian.Residuals(new LogEquations(game, trial, renewal))) < Vectors.Length(residuals);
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

    private double CrowdChange(State change) =>
        Vectors.Norm(
            State.Joined(change.M).Zip(State.Joined(state.L), (dl, l) => dl * Math.Min(1, Math.Exp(l) / ThinShare))
        );

    private double SteepestDifference(double[][] u)
    {
        double steepest = 0;
        foreach (double[] atOneTime in u)
        {
            for (int i = 0; i < game.Nodes; i++)
            {
                steepest = Math.Max(
                    steepest,
                    game.Torus.Sides[i].Max(side => atOneTime[i] - atOneTime[side.Neighbour])
                );
            }
        }

        return steepest;
    }

    private LogState Moved(State change, double share)
    {
        double[][] u = new double[game.TimeSteps][];
        double[][] l = new double[game.TimeSteps][];
        List<(int T, int Node)> tails = [];
        for (int t = 0; t < game.TimeSteps; t++)
        {
            u[t] = Vectors.Plus(state.U[t], change.U[t], share);
            l[t] = new double[game.Nodes];
            for (int i = 0; i < game.Nodes; i++)
            {
                double factor = 1 + (share * change.M[t][i]);
                l[t][i] = state.L[t][i] + Math.Log(Math.Max(factor, LeastFactor));
                if (factor < LeastFactor)
                {
                    tails.Add((t, i));
                }
            }
        }

        LogState next = new LogState(u, l, state.Lambda + (share * change.Lambda)).Normalized(game);
        return tails.Count == 0 ? next : Tails.Thinned(new LogEquations(game, next, renewal), tails).Normalized(game);
    }
}
