namespace StochasticGames.Reference.Control;

/// <summary>
/// The change of variable for minimum time. The paper's (2.10) is v = 1 − exp(−μT), with μ = 1. Once μT passes 37 that
/// rounds to 1, and the time is lost. So the code stores
/// <code>V = v − 1 = −exp(−μT),</code>
/// which keeps its digits. The weights of I add up to 1, so with β = exp(−μΔt) the paper's (2.12) changes as follows:
/// <code>vᵢ = min { β·I[v](foot) + 1 − β }   becomes   Vᵢ = min { β·I[V](foot) }.</code>
/// That is (2.7) with g = 0, so every algorithm serves both kinds of problem. Differences of iterates are unchanged.
/// </summary>
/// <remarks>
/// Here T is the minimum time (2.9). By default μ is about 2 over the time to cross the box: set the problem's
/// <c>KruzhkovRate</c> to 1 for the paper's scheme.
/// </remarks>
internal static class Kruzhkov
{
    /// <summary>V for T = 0, where the paper has v = 0.</summary>
    public const double AtTarget = -1;

    /// <summary>V for T = ∞, where the paper has v = 1.</summary>
    public const double Never = 0;

    /// <summary>A V nearer to 0 counts as 0, some way short of underflow. μT is then above 575.</summary>
    private const double Faintest = 1e-250;

    public static double FromPaper(double v) => v - 1;

    public static double ToPaper(double shifted) => shifted + 1;

    /// <summary>Whether V stands for a finite time.</summary>
    public static bool IsFiniteTime(double shifted) => shifted < Never;

    /// <summary>T = −log(−V)/μ. It is subtracted from 0 so that the target has the time 0, and not −0.</summary>
    public static double Time(double shifted, double mu) => 0 - (Math.Log(-shifted) / mu);

    public static double WithoutUnderflow(double shifted) => shifted > -Faintest ? Never : shifted;
}
