using System.Numerics.Tensors;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Where a stationary density all but vanishes between two wells, the last bit of the cost can decide how the mass
/// splits between them. Newton's method may then settle on a split that only its own rounding has chosen. And even
/// where the split is certain, the level of u in each well depends on flows between them that are lost in rounding.
/// </summary>
internal static class Wells
{
    /// <summary>A density that stays above this share of its largest value has no wells that are cut off.</summary>
    private const double GapDensity = 1e-6;

    /// <summary>Across a pass of more than this share of the largest density, the residuals show the flows.</summary>
    private const double ThinPass = 1e-4;

    /// <summary>A peak below this share of the largest density may be the noise of a linear solve.</summary>
    private const double FaintPeak = 1e-10;

    /// <summary>The size of the trial tilt, relative to the values. Its effect stands well above rounding.</summary>
    private const double TiltSize = 1e-6;

    /// <summary>The tilt's phase, in half turns, so that it is not symmetric about node 0 as wells often are.</summary>
    private const double TiltPhase = 0.3;

    /// <summary>How far the linear system for its effect is solved.</summary>
    private const double Reduction = 1e-4;

    /// <summary>Whether a stationary density has several peaks, with next to nobody between them.</summary>
    public static bool AreCutOff(Scheme scheme, State state)
    {
        if (!scheme.IsErgodic || TensorPrimitives.Min<double>(state.M) > ThinPass * state.DensitySize)
        {
            return false;
        }

        var logarithms = LogState.Of(scheme, state);
        List<Basin> basins = Basin.All(scheme, logarithms);
        double top = logarithms.L(basins[0].Peak);
        return basins
            .Skip(1)
            .Any(basin =>
                Math.Exp(basin.Pass - top) < ThinPass && Math.Exp(logarithms.L(basin.Peak) - top) > FaintPeak
            );
    }

    /// <summary>
    /// Whether a tilt of the cost by one rounding would move the state by no more than the tolerance. The effect of a
    /// larger tilt is solved for, and scaled down.
    /// </summary>
    public static bool AreDetermined(NewtonSystem system, State state, double tolerance)
    {
        Scheme scheme = system.Scheme;
        if (!scheme.IsErgodic || TensorPrimitives.Min<double>(state.M) > GapDensity * state.DensitySize)
        {
            return true;
        }

        State moved = system.Step(state, Reduction, Tilt(scheme.Torus, TiltSize * state.ValueSize));
        double shiftByOneRounding = state.DistanceTo(moved, scheme.Data.LeastScale) * Kernel.Roundoff / TiltSize;
        return system.LastStepWasAccurate && shiftByOneRounding <= tolerance;
    }

    /// <summary>The same for a solution of <see cref="LogContinuation"/>.</summary>
    public static bool AreDetermined(Scheme scheme, LogNewton newton, LogState solution, double tolerance)
    {
        State state = solution.ToState(scheme);
        if (!AreCutOff(scheme, state))
        {
            return true;
        }

        double shift = newton.Shift(solution, Tilt(scheme.Torus, TiltSize * state.ValueSize), Reduction);
        return shift * Kernel.Roundoff / TiltSize <= tolerance;
    }

    /// <summary>One sine wave around each axis, with half the height on the second.</summary>
    private static double[] Tilt(Torus torus, double height)
    {
        double[] tilt = new double[torus.Count];
        for (int node = 0; node < torus.Count; node++)
        {
            double waves = 0;
            for (int axis = 0; axis < torus.Dimension; axis++)
            {
                double halfTurns = 2.0 * torus.Index(node, axis) / torus.Nodes[axis];
                waves += double.SinPi(halfTurns + TiltPhase) / (axis + 1);
            }

            tilt[node] = height * waves;
        }

        return tilt;
    }
}
