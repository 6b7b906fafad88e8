namespace StochasticGames.Isaacs;

/// <summary>How first derivatives are approximated.</summary>
public enum Scheme
{
    /// <summary>
    /// One-sided, towards the net drift: (14) of Akian and Detournay. Always monotone, and of first order.
    /// </summary>
    Upwind,

    /// <summary>
    /// Their (13). Of second order, and refused unless |drift|·h ≤ 2·diffusion, which keeps it monotone.
    /// </summary>
    Central,
}
