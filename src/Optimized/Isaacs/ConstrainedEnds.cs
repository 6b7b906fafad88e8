using StochasticGames.Isaacs;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Follows a <see cref="NodeGame"/>'s search, and tells which of the controls that it tries stay inside.
/// </summary>
internal sealed class ConstrainedEnds(IsaacsProblem problem)
{
    private bool diffusesOut;
    private bool hasWayToStay;

    public Confinement Confinement { get; } = new(problem);

    /// <returns>Whether the node lies at a constrained end.</returns>
    public bool Enter(ReadOnlySpan<double> x)
    {
        hasWayToStay = false;
        Confinement.Enter(x);
        return Confinement.IsActive;
    }

    /// <summary>Takes the whole diffusion of the next controls, before any cross term has taken from it.</summary>
    public void NoteDiffusion(ReadOnlySpan<double> diffusion)
    {
        diffusesOut = false;
        for (int k = 0; k < diffusion.Length; k++)
        {
            diffusesOut |= !Confinement.AllowsDiffusion(k, diffusion[k]);
        }
    }

    /// <summary>Whether those controls stay inside, with this net drift.</summary>
    public bool StayInside(ReadOnlySpan<double> drift)
    {
        bool staysInside = !diffusesOut;
        for (int k = 0; k < drift.Length; k++)
        {
            staysInside &= Confinement.AllowsDrift(k, drift[k]);
        }

        hasWayToStay |= staysInside;
        return staysInside;
    }

    /// <exception cref="InvalidInputException">All controls that were tried at this node lead out.</exception>
    public void RequireWayToStay(ReadOnlySpan<double> x)
    {
        if (!hasWayToStay)
        {
            throw Confinement.Refusal(x);
        }
    }
}
