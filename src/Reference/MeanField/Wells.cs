namespace StochasticGames.Reference.MeanField;

/// <summary>
/// Where a stationary density all but vanishes between two wells, the residuals do not show the flows between them.
/// Those decide the level of u in each well, and without coupling also how the mass splits.
/// </summary>
internal static class Wells
{
    /// <summary>Across a pass of more than this share of the largest density, the residuals show the flows.</summary>
    private const double ThinPass = 1e-4;

    /// <summary>A peak below this share of the largest density may be the noise of a linear solve.</summary>
    private const double FaintPeak = 1e-10;

    /// <summary>The tilt's phase, in half turns, so that it is not symmetric about node 0 as wells often are.</summary>
    private const double TiltPhase = 0.3;

    /// <summary>Whether a stationary density has several peaks, with next to nobody between them.</summary>
    public static bool AreCutOff(Scheme scheme, State state)
    {
        if (!scheme.IsErgodic || state.M[0].Min() > ThinPass * state.DensitySize)
        {
            return false;
        }

        double[] l = LogState.Of(scheme, state).L[0];
        (int top, List<Basin> others) = Basin.All(scheme, l);
        return others.Exists(basin =>
            Math.Exp(basin.Pass - l[top]) < ThinPass && Math.Exp(l[basin.Peak] - l[top]) > FaintPeak
        );
    }

    /// <summary>
    /// Whether a tilt of the cost by one rounding would move a solution by no more than the tolerance.
    /// </summary>
    public static bool AreDetermined(Scheme scheme, LogState solution, double tolerance)
    {
        State state = solution.ToState(scheme);
        if (!AreCutOff(scheme, state))
        {
            return true;
        }

        var equations = new LogEquations(scheme, solution, renewal: 0);
        var jacobian = new LogJacobian(equations, before: solution, damping: 0, hasBasins: true);
        double[] tilt = Vectors.Tabulate(scheme.Nodes, i =>
            Vectors.Roundoff * state.ValueSize * Waves(scheme.Torus, i)
        );
        State shift = jacobian.Solve(jacobian.OfCosts(tilt));
        double densityShift = Vectors.Norm(state.M[0].Zip(shift.M[0], (m, dl) => m * dl));
        return shift.ValueSize <= tolerance * state.ValueSize && densityShift <= tolerance * state.DensitySize;
    }

    /// <summary>One sine wave around each axis, with half the height on the second.</summary>
    private static double Waves(Torus torus, int i) =>
        torus
            .Grid.Axes.Select(
                (axis, k) => double.SinPi((2.0 * torus.Grid.Index(i, k) / axis.Nodes) + TiltPhase) / (k + 1)
            )
            .Sum();
}
