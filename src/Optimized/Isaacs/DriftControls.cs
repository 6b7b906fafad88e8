using System.Runtime.CompilerServices;
using StochasticGames.Isaacs;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Equals Reference's <c>DriftControls</c>: max over |α| ≤ R, min over β of Σ (w⁺·forward + w⁻·backward) + c|β|²/2,
/// where w = drift + α + β is the net drift. It first tries the one regime that holds wherever v is smooth, and
/// searches all 3ᵈ only if that fails. Reference's <c>DriftRegime</c> derives α(μ) = slope/μ + kink + pull/(μ − c).
/// At a constrained end, w must not point out.
/// </summary>
internal sealed class DriftControls(double[] forward, double[] backward, double radius, double cost, Confinement? ends)
{
    /// <summary>Each step halves the interval, so this many take it below the precision of a double.</summary>
    private const int Bisections = 64;

    private readonly int d = forward.Length;
    private readonly double[] slope = new double[forward.Length];
    private readonly double[] pull = new double[forward.Length];
    private readonly double[] kink = new double[forward.Length];

    /// <summary>The axes on which MIN cancels the drift in the current regime.</summary>
    private readonly bool[] isCancelled = new bool[forward.Length];

    private readonly double[] trial = new double[forward.Length];
    private double bestPayoff;

    /// <summary>
    /// Where an axis's net drift lies. A regime has one for each axis, as the digits of a number in base 3.
    /// </summary>
    private enum Side
    {
        Negative,
        Between,
        Positive,
    }

    /// <summary>MIN's best β on one axis against the drift z.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Reply(int k, double z)
    {
        if (double.IsInfinity(cost))
        {
            return 0;
        }

        double up = double.MaxNative(-forward[k] / cost, -z);
        double down = double.MinNative(-backward[k] / cost, -z);
        if (Inward(k) != 0)
        {
            return Inward(k) > 0 ? up : down;
        }

        return Term(k, z + up, up) <= Term(k, z + down, down) ? up : down;
    }

    /// <summary>An axis's part of the sum. β = 0 is free even if c is infinite.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Term(int k, double w, double beta)
    {
        double difference = w >= 0 ? forward[k] : backward[k];
        double payment = beta == 0 ? 0 : cost * beta * beta / 2;
        return (w * difference) + payment;
    }

    /// <summary>Writes MAX's best α.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Best(ReadOnlySpan<double> drift, Span<double> alpha)
    {
        alpha.Clear();
        if (radius == 0 || (ends is not { IsActive: true } && TrySmooth(drift, alpha)))
        {
            return;
        }

        bestPayoff = double.NegativeInfinity;
        Array.Clear(trial);
        Offer(drift, alpha);
        int regimes = (int)Math.Pow(3, d);
        for (int regime = 0; regime < regimes; regime++)
        {
            TryRegime(regime, drift, alpha);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private int Inward(int k) => ends?.Inward(k) ?? 0;

    /// <summary>R/|p|, from |p|²; 0 if p is.</summary>
    [MethodImpl(Kernel.Inline)]
    private double RadiusOverLength(double square) => square > 0 ? radius / Math.Sqrt(square) : 0;

    /// <summary>
    /// Guesses each axis's side from the central gradient, and takes α = Rp/|p| for those slopes. If the net drift
    /// keeps that side under either slope, α maximizes the Lagrangian on every axis, and so is the best of all.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private bool TrySmooth(ReadOnlySpan<double> drift, Span<double> alpha)
    {
        double centralSquare = 0;
        for (int k = 0; k < d; k++)
        {
            centralSquare += (forward[k] + backward[k]) * (forward[k] + backward[k]) / 4;
        }

        // In the smooth case α + β is this multiple of the gradient.
        double gain = RadiusOverLength(centralSquare) - (1 / cost);
        double square = 0;
        for (int k = 0; k < d; k++)
        {
            double w = drift[k] + (gain * (forward[k] + backward[k]) / 2);
            slope[k] = w >= 0 ? forward[k] : backward[k];
            square += slope[k] * slope[k];
        }

        double reach = RadiusOverLength(square);
        for (int k = 0; k < d; k++)
        {
            alpha[k] = reach * slope[k];
            bool sideMatters = forward[k] != backward[k];
            if (sideMatters && !(square > 0 && KeepsItsSide(k, drift[k], reach)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the net drift has the guessed sign, if neither, MIN or both take the other slope.</summary>
    [MethodImpl(Kernel.Inline)]
    private bool KeepsItsSide(int k, double drift, double reach)
    {
        bool isForward = slope[k] == forward[k];
        double sign = isForward ? 1 : -1;
        double other = isForward ? backward[k] : forward[k];
        double z = drift + (reach * slope[k]);
        return sign * (z - (slope[k] / cost)) >= 0
            && sign * (z - (other / cost)) >= 0
            && sign * (drift + (reach * other) - (other / cost)) >= 0;
    }

    /// <summary>
    /// Offers the points α(μ) of length R. With a = |slope|² and b = |pull|², a/μ² + b/(μ − c)² must fill the room.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void TryRegime(int regime, ReadOnlySpan<double> drift, Span<double> alpha)
    {
        double room = radius * radius;
        double a = 0;
        double b = 0;
        for (int k = d - 1; k >= 0; k--)
        {
            SetSide(k, (Side)(regime % 3), drift[k]);
            regime /= 3;
            room -= kink[k] * kink[k];
            a += slope[k] * slope[k];
            b += pull[k] * pull[k];
        }

        if (room is not > 0 || a + b == 0)
        {
            kink.CopyTo(trial, 0);
            Offer(drift, alpha);
        }
        else if (b == 0)
        {
            OfferAt(Math.Sqrt(a / room), drift, alpha);
        }
        else
        {
            // The poles are at 0 and c. The sum falls beyond c, and between them it is least at the turn.
            double beyond = cost + (2 * (Math.Sqrt(a) + Math.Sqrt(b)) / Math.Sqrt(room));
            double turn = cost / (1 + Math.Cbrt(b / a));
            OfferAt(Crossing(a, b, room, above: cost, below: beyond), drift, alpha);
            OfferAt(Crossing(a, b, room, above: 0, below: turn), drift, alpha);
            OfferAt(Crossing(a, b, room, above: cost, below: turn), drift, alpha);
        }

        if (b == 0)
        {
            OfferOnCancelledAxes(room - (a / (cost * cost)), drift, alpha);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void SetSide(int k, Side side, double drift)
    {
        slope[k] = 0;
        pull[k] = 0;
        kink[k] = 0;
        isCancelled[k] = side == Side.Between && (forward[k] > backward[k] || Inward(k) != 0) && double.IsFinite(cost);
        if (isCancelled[k])
        {
            pull[k] = cost * drift;
        }
        else if (side == Side.Between)
        {
            kink[k] = ((forward[k] + backward[k]) / (2 * cost)) - drift;
        }
        else
        {
            slope[k] = side == Side.Positive ? forward[k] : backward[k];
        }
    }

    /// <summary>
    /// Without a pull, every α on a cancelled axis is stationary at μ = c, so one takes up the room that is left.
    /// </summary>
    private void OfferOnCancelledAxes(double roomLeft, ReadOnlySpan<double> drift, Span<double> alpha)
    {
        for (int k = 0; k < d; k++)
        {
            if (!isCancelled[k])
            {
                continue;
            }

            foreach (double sign in (ReadOnlySpan<double>)[1, -1])
            {
                SetTrial(mu: cost);
                trial[k] += sign * Math.Sqrt(roomLeft);
                Offer(drift, alpha);
            }
        }
    }

    /// <summary>Bisects for the μ at which a/μ² + b/(μ − c)² comes down to the room.</summary>
    private double Crossing(double a, double b, double room, double above, double below)
    {
        for (int step = 0; step < Bisections; step++)
        {
            double mu = (above + below) / 2;
            if ((a / (mu * mu)) + (b / ((mu - cost) * (mu - cost))) > room)
            {
                above = mu;
            }
            else
            {
                below = mu;
            }
        }

        return below;
    }

    private void OfferAt(double mu, ReadOnlySpan<double> drift, Span<double> alpha)
    {
        SetTrial(mu);
        Offer(drift, alpha);
    }

    /// <summary>α(μ). A term that an axis does not have would be 0/0 at its pole.</summary>
    private void SetTrial(double mu)
    {
        for (int k = 0; k < d; k++)
        {
            double fromSlope = slope[k] == 0 ? 0 : slope[k] / mu;
            double fromPull = pull[k] == 0 ? 0 : pull[k] / (mu - cost);
            trial[k] = kink[k] + fromSlope + fromPull;
        }
    }

    /// <summary>
    /// Pulls the trial into the ball, and keeps it if it is the best so far. One that is not a number never is.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void Offer(ReadOnlySpan<double> drift, Span<double> alpha)
    {
        double square = 0;
        foreach (double component in trial)
        {
            square += component * component;
        }

        double shrink = square > radius * radius ? radius / Math.Sqrt(square) : 1;
        double payoff = 0;
        for (int k = 0; k < d; k++)
        {
            trial[k] *= shrink;
            double z = drift[k] + trial[k];
            double beta = Reply(k, z);
            if (ends?.AllowsDrift(k, z + beta) == false)
            {
                return;
            }

            payoff += Term(k, z + beta, beta);
        }

        if (payoff > bestPayoff)
        {
            bestPayoff = payoff;
            trial.CopyTo(alpha);
        }
    }
}
