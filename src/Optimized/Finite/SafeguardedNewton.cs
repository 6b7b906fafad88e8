using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The method <c>auto</c> under a discount: inexact steps of <see cref="AlgorithmB"/>, with <see cref="AlgorithmA"/> as
/// a safeguard.
/// </summary>
/// <remarks>
/// Newton's residual often rises on its way to the solution, so no single step is judged. A step is idle if it does not
/// halve the record residual. After several idle steps in a row, those of Algorithm A take over until it is halved.
/// They always converge, so the record is halved again and again.
/// </remarks>
internal sealed class SafeguardedNewton(Sweeps sweeps, double tolerance)
{
    /// <summary>The idle steps after which the safeguard takes over.</summary>
    private const int Patience = 12;

    /// <summary>
    /// Random play is evaluated to this share of the residual. Far from any reward, the differences that will guide the
    /// next strategies are tiny.
    /// </summary>
    private const double RandomPlayShare = 1e-8;

    /// <summary>Every evaluation brings the residual down to this share at least.</summary>
    private const double LoosestShare = 0.01;

    /// <summary>On a slow chain the share is 1 − β, but not below this.</summary>
    private const double LeastSlowShare = 1e-6;

    /// <summary>An evaluation need leave no less error in the values than this share of the tolerance.</summary>
    private const double ShareOfTolerance = 0.1;

    private readonly MarkovGame game = sweeps.Game;
    private readonly PolicyEvaluation evaluation = new(sweeps.Game.StateCount, sweeps.Workers, sweeps.Cancellation);
    private double recordResidual = double.PositiveInfinity;
    private double previousResidual = double.PositiveInfinity;
    private int idleSteps;

    private BestResponse BestResponse => field ??= new BestResponse(sweeps, evaluation);

    public void Run(double[] v, Progress progress)
    {
        double[] w = new double[v.Length];
        while (!progress.ShouldStop(v, w, sweeps.Improve(v, w)))
        {
            Improvement step = progress.LastStep;
            bool atConstantStart = progress.NextIteration == 1 && step.V.Span == 0;
            if (atConstantStart && BlindChoices.AreCommon(game.Layout))
            {
                BlindChoices.PlayAtRandom(game.Layout, sweeps.Profile);
                evaluation.Solve(game, sweeps.Profile, w, RandomPlayShare * step.Residual);
            }
            else
            {
                TakeStep(step, w);
            }

            (v, w) = (w, v);
        }
    }

    /// <summary>From w = Uv to the next iterate, in place.</summary>
    private void TakeStep(in Improvement step, double[] w)
    {
        // Where no mass is lost, a constant residual is no error: the bounds correct it.
        double residual = game.Layout.LosesNoMass() ? step.Change.Span / 2 : step.Residual;
        if (residual <= recordResidual / 2)
        {
            recordResidual = residual;
            idleSteps = 0;
        }
        else
        {
            idleSteps++;
        }

        double target = EvaluationTarget(residual, step.Uv.Norm);
        previousResidual = residual;
        if (idleSteps < Patience)
        {
            evaluation.Solve(sweeps, w, target);
        }
        else
        {
            BestResponse.Solve(held: Player.Min, w, target);
        }
    }

    /// <summary>
    /// The residual to which the strategies are evaluated. Each idle step halves the limits on it, down to rounding
    /// level, where the safeguard's steps are exactly those of Algorithm A.
    /// </summary>
    private double EvaluationTarget(double residual, double largestValue)
    {
        // A slow chain turns a residual into an error up to 1/(1 − β) times as large.
        double loosest = evaluation.MixesSlowly
            ? Math.Clamp(1 - game.Discount, LeastSlowShare, LoosestShare)
            : LoosestShare;
        // Eisenstat and Walker: evaluate about as accurately as the next strategies will be right.
        bool hasRate = double.IsFinite(previousResidual) && previousResidual > 0;
        double rate = hasRate ? residual / previousResidual : 1;
        double useful = Math.Min(Math.ScaleB(loosest, -idleSteps), rate * rate) * residual;

        double enough = Math.ScaleB(ShareOfTolerance * tolerance * largestValue * (1 - game.Discount), -idleSteps);
        return Math.Max(useful, Math.Min(enough, LoosestShare * residual));
    }
}
