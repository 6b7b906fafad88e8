using System.Numerics.Tensors;

namespace StochasticGames.Optimized.MeanField;

/// <summary>The residual that rounding alone can leave in each equation at a state.</summary>
/// <remarks>
/// It has three parts. The linear terms have a formula. The Hamiltonian has none, and below an exponent of 2 it
/// magnifies the last bits of u without bound, so its part is measured by shaking u. That of the costs is measured by
/// scaling m.
/// </remarks>
internal readonly record struct Rounding(double InHjb, double InFokkerPlanck)
{
    /// <summary>The relative error of an unknown that a linear solve has just given: 256 roundings.</summary>
    private const double Noise = 256 * Kernel.Roundoff;

    /// <summary>Leaves the scheme with the <see cref="Scheme.BestPolicy"/> of the state.</summary>
    public static Rounding At(Scheme scheme, State state)
    {
        // One trial state serves for all three changes.
        State trial = state.Copy();
        Shake(scheme.Torus, trial);
        State shaken = ResidualsAt(scheme, trial);
        state.U.CopyTo(trial.U);
        TensorPrimitives.Multiply(state.M, 1 + Noise, trial.M);
        State denser = ResidualsAt(scheme, trial);
        TensorPrimitives.Multiply(state.M, 1 - Noise, trial.M);
        State thinner = ResidualsAt(scheme, trial);
        State own = ResidualsAt(scheme, state);

        double diffusion = scheme.InverseSteps.Sum(inverseStep => scheme.Viscosity * inverseStep * inverseStep);
        double diagonal = scheme.InverseTimeStep + diffusion;
        double linearInHjb = Noise * ((diagonal * Vectors.Norm(state.U)) + Math.Abs(state.Lambda));
        double linearInFokkerPlanck = Noise * diagonal * state.DensitySize;
        return new Rounding(
            InHjb: linearInHjb + TwoSidedChange(own.U, denser.U, thinner.U) + Vectors.Distance(shaken.U, own.U),
            InFokkerPlanck: linearInFokkerPlanck + Vectors.Distance(shaken.M, own.M)
        );
    }

    private static State ResidualsAt(Scheme scheme, State state)
    {
        State residuals = scheme.NewState();
        scheme.Residuals(state, residuals);
        return residuals;
    }

    /// <summary>Moves u up and down like a chessboard, which changes its differences most.</summary>
    private static void Shake(Torus torus, State state)
    {
        int rowLength = torus.Nodes[torus.Dimension - 1];
        for (int node = 0; node < torus.Count; node++)
        {
            (int row, int column) = Math.DivRem(node, rowLength);
            double factor = (row + column) % 2 == 0 ? 1 + Noise : 1 - Noise;
            Span<double> history = state.U.Slice(node * state.TimeSteps, state.TimeSteps);
            TensorPrimitives.Multiply(history, factor, history);
        }
    }

    /// <summary>
    /// The largest change that a row shows in both directions. A steep cost magnifies the last bits of m in both. One
    /// that jumps does so in one only, and that is no rounding.
    /// </summary>
    private static double TwoSidedChange(Span<double> own, Span<double> above, Span<double> below)
    {
        double largest = 0;
        for (int entry = 0; entry < own.Length; entry++)
        {
            double inBoth = Math.Min(Math.Abs(above[entry] - own[entry]), Math.Abs(below[entry] - own[entry]));
            largest = Math.Max(largest, inBoth);
        }

        return largest;
    }
}
