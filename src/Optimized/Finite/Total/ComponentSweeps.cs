using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Solves the game in which one player is charged δ for every step, by Gauss–Seidel on one strongly connected component
/// at a time. Once a sweep moves no value by more than δ/2, MAX's strategy has U_f l &gt; l strictly, and that proves
/// the lower bound l; MIN's is the mirror image (docs/bounds.md). So the sweeps that find the value also prove it.
/// </summary>
internal sealed class ComponentSweeps(MarkovGame game, Player player, double[] start, CancellationToken cancellation)
{
    /// <summary>
    /// The charge is at least this many margins for rounding, so that the half of it that is left outweighs them.
    /// </summary>
    private const double LeastChargeInMargins = 8;

    /// <summary>
    /// Changes that shrink more slowly are not extrapolated: their sum would depend too much on the rate.
    /// </summary>
    private const double SlowestRate = 1 - 1e-4;

    /// <summary>Nor are they if the misfit of the geometric series is above this share of (1 − rate)².</summary>
    private const double GreatestMisfit = 0.05;

    private readonly Sweeps sweeps = new(game, new Workers(threads: 1), cancellation);
    private readonly bool isMax = player == Player.Max;

    /// <summary>The rounding of a step, relative to the values.</summary>
    private readonly double relativeMargin = Bounds.Margin(game, norm: 1) + (2 * Kernel.Roundoff);

    /// <summary>What the last sweep added to each state of its component.</summary>
    private double[] changes = [];

    /// <summary>No less than ‖<see cref="Bound"/>‖∞.</summary>
    private double norm;

    public double[] Bound { get; } = [.. start];

    /// <summary>The player's strategy.</summary>
    public double[] Weights => sweeps.Profile.Weights(game, player);

    private bool HasRunAway => !(norm < MarkovGame.LargestValue);

    /// <summary>False if some component crawled. <see cref="Bound"/> is then only an estimate.</summary>
    [MethodImpl(Kernel.Hot)]
    public bool Prove(StrongComponents components, double delta)
    {
        bool proven = true;
        norm = Vectors.Norm(Bound);
        for (int c = 0; c < components.Count && !cancellation.IsCancellationRequested; c++)
        {
            ReadOnlySpan<int> states = components[c];
            bool isPassedOnce = states.Length == 1 && !LoopsBack(states[0]);
            proven &= isPassedOnce ? SettleState(states[0]) : SettleComponent(states, delta);
        }

        return proven && !cancellation.IsCancellationRequested;
    }

    private bool LoopsBack(int state) => !game.IsIdle(state) && game.Layout.SuccessorsOfState(state).Contains(state);

    /// <summary>A state that cannot return to itself needs one step, and only the margin for rounding.</summary>
    [MethodImpl(Kernel.Hot)]
    private bool SettleState(int state)
    {
        Stage stage = sweeps.Solve(state, Bound);
        double charge = (relativeMargin * (norm + stage.Magnitude)) + Kernel.Tiny;
        double bound = isMax ? Math.BitDecrement(stage.Low - charge) : Math.BitIncrement(stage.High + charge);
        Bound[state] = game.IsIdle(state) ? 0 : bound;
        norm = Math.Max(norm, Math.Abs(Bound[state]));
        return !HasRunAway;
    }

    [MethodImpl(Kernel.Hot)]
    private bool SettleComponent(ReadOnlySpan<int> states, double delta)
    {
        Kernel.Fit(ref changes, states.Length);
        double changeAtLastLook = double.PositiveInfinity;

        // ‖e‖² of the sweep before. With 0 the rate is not finite, so no sweep is extrapolated unless it follows a
        // plain one.
        double earlierSquare = 0;
        for (int sweep = 1; !HasRunAway && !cancellation.IsCancellationRequested; sweep++)
        {
            double charge = Math.Max(delta, LeastChargeInMargins * relativeMargin * norm);
            SweepChange change = Sweep(states, charge);
            if (change.Largest <= charge / 2)
            {
                return true;
            }

            if (sweep % Thresholds.ComponentSweepsToHalve == 0)
            {
                if (change.Largest > changeAtLastLook / 2)
                {
                    return false;
                }

                changeAtLastLook = change.Largest;
            }

            // Fits c ≈ rate·e by least squares. The misfit is the share of ‖c‖² that this leaves unexplained.
            double rate = change.Overlap * charge / earlierSquare * charge;
            double misfit = 1 - (rate * change.Overlap / change.Square);
            earlierSquare = change.Square * charge * charge;
            if (rate is > 0 and < SlowestRate && misfit < GreatestMisfit * (1 - rate) * (1 - rate))
            {
                Extrapolate(states, rate);
                earlierSquare = 0;
            }
        }

        return false;
    }

    /// <summary>Kushner's (2.3) on one component, with the charge.</summary>
    [MethodImpl(Kernel.Inline)]
    private SweepChange Sweep(ReadOnlySpan<int> states, double charge)
    {
        double[] v = Bound;
        double[] earlier = changes;
        double largestChange = 0;
        double largestValue = 0;
        double square = 0;
        double overlap = 0;
        for (int k = 0; k < states.Length; k++)
        {
            Stage stage = sweeps.Solve(states[k], v);
            double next = isMax ? stage.Low - charge : stage.High + charge;
            double change = next - v.At(states[k]);
            largestChange = double.MaxNative(largestChange, Math.Abs(change));
            largestValue = double.MaxNative(largestValue, Math.Abs(next));

            double inCharges = change / charge;
            square += inCharges * inCharges;
            overlap += inCharges * (earlier.At(k) / charge);
            v.At(states[k]) = next;
            earlier.At(k) = change;
        }

        norm = Math.Max(norm, largestValue);
        return new SweepChange(largestChange, square, overlap);
    }

    /// <summary>
    /// If each change is a fixed share of the one before, the rest of the geometric series can be added at once.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private void Extrapolate(ReadOnlySpan<int> states, double rate)
    {
        for (int k = 0; k < states.Length; k++)
        {
            ref double value = ref Bound.At(states[k]);
            value += changes.At(k) * rate / (1 - rate);
            norm = Math.Max(norm, Math.Abs(value));
        }
    }

    /// <summary>The change c that a sweep made, beside the change e of the sweep before.</summary>
    /// <param name="Largest">‖c‖∞.</param>
    /// <param name="Square">c·c, in units of the charge.</param>
    /// <param name="Overlap">c·e, in units of the charge.</param>
    private readonly record struct SweepChange(double Largest, double Square, double Overlap);
}
