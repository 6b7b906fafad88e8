namespace StochasticGames.Verification.Samples;

/// <summary>
/// The slope and the Legendre transform of a sample's Hamiltonian φ, in closed form. The laws use these, and not the
/// <see cref="MeanField.Hamiltonian"/> that the engines call.
/// </summary>
/// <param name="Exponent">γ of φ(s) = sᵞ; null for φ(s) = √(1 + s²) − 1.</param>
/// <param name="Truncation">Beyond it a power follows its tangent.</param>
internal sealed record MeanFieldProfile(double? Exponent, double Truncation)
{
    /// <summary>φ′(s).</summary>
    public double Slope(double s)
    {
        if (Exponent is not { } gamma)
        {
            return Math.Sin(Math.Atan(s));
        }

        return gamma * Math.Pow(Math.Min(s, Truncation), gamma - 1);
    }

    /// <summary>sup (c·s − φ(s)), for a speed c up to the greatest slope.</summary>
    public double Lagrangian(double c)
    {
        if (Exponent is not { } gamma)
        {
            return 1 - Math.Sqrt(1 - (c * c));
        }

        return (gamma - 1) * Math.Pow(c / gamma, gamma / (gamma - 1));
    }
}
