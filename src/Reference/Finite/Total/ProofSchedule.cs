using StochasticGames.Finite;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Finite;

/// <summary>Decides when total-reward sweeps attempt a proof, which costs far more than a sweep.</summary>
internal sealed class ProofSchedule(GameOptions options)
{
    /// <summary>From this sweep on, each power of two is a checkpoint, at which a proof is attempted anyway.</summary>
    private const int FirstCheckpoint = 1024;

    /// <summary>Sweeps crawl if the residual is still above this share of the one at the last checkpoint.</summary>
    private const double Crawl = 0.99;

    /// <summary>Sweeps stand still if the residual is below this share of the values.</summary>
    private const double Standstill = 4 * Roundoff;

    /// <summary>After a proof, the next one waits until the residual has fallen to this share.</summary>
    private const double FallBetweenProofs = 0.01;

    /// <summary>A residual below this share of the values is worth a proof.</summary>
    private double smallResidual = options.Tolerance;

    private double residualAtCheckpoint = double.PositiveInfinity;

    /// <summary>Takes in the policy improvement at iterate <paramref name="n"/>.</summary>
    public SweepState Judge(int n, Improvement step)
    {
        double residual = step.Residual;
        double size = Norm(step.V);
        bool isCheckpoint = n >= FirstCheckpoint && int.IsPow2(n);
        bool crawls = isCheckpoint && residual > Crawl * residualAtCheckpoint;
        if (crawls || residual <= Standstill * size)
        {
            return SweepState.Stuck;
        }

        if (isCheckpoint)
        {
            residualAtCheckpoint = residual;
        }

        bool isLast = n >= options.MaxIterations;
        if (isCheckpoint || isLast || residual <= smallResidual * size)
        {
            smallResidual = Math.Min(smallResidual, FallBetweenProofs * residual / size);
            return SweepState.WorthAProof;
        }

        return SweepState.Moving;
    }
}
