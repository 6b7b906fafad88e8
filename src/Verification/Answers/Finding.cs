using StochasticGames.Verification.Exact;

namespace StochasticGames.Verification;

/// <summary>What is proven about an answer in one state.</summary>
/// <param name="State">The state.</param>
/// <param name="Lower">A lower bound on its true value or gain.</param>
/// <param name="Upper">An upper bound on it.</param>
/// <param name="Allowed">The error, and the loss of a strategy, that still pass.</param>
internal sealed record Finding(int State, double Lower, double Upper, double Allowed)
{
    /// <summary>How far the claim reaches outside the enclosure.</summary>
    public double ErrorAtLeast { get; private init; }

    /// <summary>How far the claim lies from the far side of the enclosure.</summary>
    public double ErrorAtMost { get; private init; }

    /// <summary>The most by which MAX's strategy falls short of the value; null if none was given.</summary>
    public double? MaxLoss { get; private init; }

    /// <summary>The most that MIN's strategy pays above the value; null if none was given.</summary>
    public double? MinLoss { get; private init; }

    public bool ValuePasses => ErrorAtMost <= Allowed;

    public Verdict Verdict
    {
        get
        {
            if (!ValuePasses)
            {
                return ErrorAtLeast > Allowed ? Verdict.Refuted : Verdict.Unproven;
            }

            bool strategiesPass = (MaxLoss ?? 0) <= Allowed && (MinLoss ?? 0) <= Allowed;
            return strategiesPass ? Verdict.Passes : Verdict.StrategyFails;
        }
    }

    public Finding WithClaim(Claim claim)
    {
        // Negating a difference that is rounded up rounds it down.
        double belowLower = -Excess(claim.Low, Lower);
        double aboveUpper = -Excess(Upper, claim.High);
        return this with
        {
            ErrorAtLeast = Math.Max(0, Math.Max(belowLower, aboveUpper)),
            ErrorAtMost = Math.Max(Excess(claim.High, Lower), Excess(Upper, claim.Low)),
        };
    }

    public Finding WithGuarantees(double? maxEarns, double? minPays) =>
        this with
        {
            MaxLoss = maxEarns is null ? null : Excess(Upper, maxEarns.Value),
            MinLoss = minPays is null ? null : Excess(minPays.Value, Lower),
        };

    /// <summary>a − b rounded up, and 0 between equal infinities.</summary>
    private static double Excess(double a, double b) =>
        a == b ? 0 : Rationals.Ceiling(Rationals.Of(a) - Rationals.Of(b));
}
