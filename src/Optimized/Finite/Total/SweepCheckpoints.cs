using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Says when the strategies of an <see cref="AbsorbingIteration"/> are worth the cost of a proof, and when its sweeps
/// are stuck.
/// </summary>
internal sealed class SweepCheckpoints(Sweeps sweeps, GameOptions options, UniformProofs proofs, TotalProgress progress)
{
    /// <summary>From this sweep on, each power of two is a checkpoint.</summary>
    private const int FirstCheckpoint = 1024;

    /// <summary>
    /// The sweeps are stuck if more than this share of the residual is left from one checkpoint to the next.
    /// </summary>
    private const double StuckShare = 0.99;

    /// <summary>They are also stuck if the residual is only this share of the values.</summary>
    private const double RoundingShare = 4 * Kernel.Roundoff;

    /// <summary>After a proof, the next waits until the residual has fallen to this share.</summary>
    private const double FallBetweenProofs = 0.01;

    /// <summary>A residual of this share of the values calls for a proof.</summary>
    private double smallShare = options.Tolerance;

    private double residualAtLastCheckpoint = double.PositiveInfinity;

    /// <summary>Attempts a proof if one is due. True if the solve should stop, or the sweeps are stuck.</summary>
    public bool ShouldStop()
    {
        int n = progress.Iterations;
        Improvement step = progress.LastStep;
        bool isCheckpoint = n >= FirstCheckpoint && int.IsPow2(n);
        bool isStuck = step.Residual <= RoundingShare * step.V.Norm;
        if (isCheckpoint)
        {
            isStuck |= step.Residual > StuckShare * residualAtLastCheckpoint;
            residualAtLastCheckpoint = step.Residual;
        }

        bool isSmall = step.Residual <= smallShare * step.V.Norm;
        if (isCheckpoint || isStuck || isSmall || n >= options.MaxIterations)
        {
            proofs.Try(player => sweeps.Profile.Weights(sweeps.Game, player), _ => progress.V);
            progress.Bounds.PayoffsInPlay = step.Magnitude;
            smallShare = Math.Min(smallShare, FallBetweenProofs * step.Residual / step.V.Norm);
        }

        return progress.ShouldStop() || isStuck;
    }
}
