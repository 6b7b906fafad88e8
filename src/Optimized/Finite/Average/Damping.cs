using System.Numerics.Tensors;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The safeguard of the sweeping methods. Once their bounds stop narrowing, all further steps are damped steps of
/// (3.1).
/// </summary>
internal sealed class Damping(AverageProgress progress)
{
    /// <summary>The bounds are compared at the start of each run of this many sweeps.</summary>
    private const int SweepsPerLook = 100;

    /// <summary>They have stopped narrowing if more than this share of their width is left.</summary>
    private const double StalledShare = 0.99;

    /// <summary>
    /// Staying put with the remaining probability makes every chain aperiodic, and changes no relative value.
    /// </summary>
    private const double MovingProbability = 0.8;

    private double widthAtLastLook = double.PositiveInfinity;
    private bool hasStalled;

    /// <summary>w ← w + τ(Uw − w), where τ is the probability of moving. Overwrites <paramref name="uw"/>.</summary>
    public static void Step(double[] w, double[] uw)
    {
        TensorPrimitives.Subtract(uw, w, uw);
        TensorPrimitives.MultiplyAddEstimate(uw, MovingProbability, w, w);
    }

    /// <summary>Whether the next step is to be damped. To be asked once before each step.</summary>
    public bool IsNeeded()
    {
        if (progress.NextIteration % SweepsPerLook == 1)
        {
            hasStalled |= progress.Best.Width > StalledShare * widthAtLastLook;
            widthAtLastLook = progress.Best.Width;
        }

        return hasStalled;
    }
}
