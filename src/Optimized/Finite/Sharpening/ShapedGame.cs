using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The game with rewards r + Pw − w, rounded against one player and shaped again and again (docs/bounds.md). A sweep at
/// 0 then bounds the gain. It reads no relative value, so none can widen its margin.
/// </summary>
/// <remarks>
/// <c>probabilityError</c> is the relative error in the game's probabilities, if they were themselves computed.
/// </remarks>
internal sealed class ShapedGame(
    MarkovGame game,
    Player player,
    GainPlan plan,
    double probabilityError,
    CancellationToken cancellation
)
{
    /// <summary>The roundings in a shaped reward, beyond one for each transition.</summary>
    private const int FurtherRoundings = 8;

    /// <summary>In operations. It only decides how the states are cut into chunks.</summary>
    private const long WorkPerTransition = 4;

    private readonly Workers workers = new(plan.Correction.Threads);
    private readonly double[] rewards = [.. game.Layout.Rewards];

    /// <summary>The sum of all that the game has been shaped by.</summary>
    private readonly double[] relative = new double[game.StateCount];

    /// <summary>An estimate of the gain.</summary>
    private double gain = plan.Estimate;

    /// <summary>
    /// A state that no penalty weighs on. The relative values are 0 there, so that those near it keep their digits.
    /// </summary>
    private int? anchor;

    /// <summary>
    /// Solves a nearly undiscounted game for a correction to the relative values, and shapes by that.
    /// </summary>
    /// <returns>Null if cancelled.</returns>
    public ProvenGain? Improve()
    {
        double[] excess = new double[rewards.Length];
        TensorPrimitives.Subtract(rewards, gain, excess);
        double discount = plan.DiscountFor(game);
        GameSolution correction = new GameSolver().Solve(
            game.WithRewards(excess, discount),
            plan.Correction,
            cancellation
        );
        if (cancellation.IsCancellationRequested)
        {
            return null;
        }

        double[] w = new double[game.StateCount];
        TensorPrimitives.Multiply(correction.Values.AsSpan(), discount, w);
        return ShapeBy(w);
    }

    /// <summary>Shapes the game by any relative values, and sweeps it.</summary>
    public ProvenGain ShapeBy(double[] w)
    {
        anchor ??= TensorPrimitives.IndexOfMinMagnitude(w);
        double atAnchor = w[anchor.Value];
        workers.For(w.Length, WorkPerTransition * game.TransitionCount, (_, start, end) =>
            Shape(w, atAnchor, start, end)
        );

        MarkovGame oneStep = game.WithRewards(rewards, discount: 0);
        var sweeps = new Sweeps(oneStep, workers, cancellation);
        double[] worth = new double[w.Length];
        Extent proven = sweeps.Improve(new double[w.Length], worth).Proven;
        gain = worth[anchor.Value];
        double underflow = Bounds.Margin(oneStep, norm: 0);
        return new ProvenGain(
            sweeps.Profile.ToStrategy(game, player),
            proven.Least - underflow,
            proven.Greatest + underflow,
            relative
        );
    }

    /// <summary>r ← r + Σ p (wⱼ − wᵢ)/Σ p, less for MAX and more for MIN by all the rounding of that.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Shape(double[] w, double atAnchor, int start, int end)
    {
        GameLayout layout = game.Layout;
        double against = -player.Sign();
        for (int state = start; state < end; state++)
        {
            relative[state] += w[state] - atAnchor;
            for (int outcome = layout.FirstOutcome(state); outcome < layout.FirstOutcome(state + 1); outcome++)
            {
                int first = layout.TransitionStart[outcome];
                int count = layout.TransitionStart[outcome + 1] - first;
                double drift = 0;
                double size = Math.Abs(rewards[outcome]) + Kernel.Tiny;
                for (int t = first; t < first + count; t++)
                {
                    double term = layout.Probabilities[t] * (w[layout.Successors[t]] - w[state]);
                    drift += term;
                    size += Math.Abs(term);
                }

                double mass = layout.Mass(outcome);
                double margin = (((count + FurtherRoundings) * Kernel.Roundoff) + probabilityError) * size;
                rewards[outcome] += (drift / mass) + (against * margin);
            }
        }
    }
}
