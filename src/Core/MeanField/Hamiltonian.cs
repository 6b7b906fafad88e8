namespace StochasticGames.MeanField;

/// <summary>
/// The profile φ of a Hamiltonian H(x, m, p) = weight(x, m) · φ(|p|). It must be convex and differentiable for s ≥ 0,
/// with φ′(0) = 0. Derive from it for one of your own.
/// </summary>
public abstract class Hamiltonian
{
    /// <summary>A profile's slope is taken to have reached its limit at a gradient of this length.</summary>
    private const double SteepestGradient = 1e100;

    private const double LargestExponent = 100;

    /// <summary>√(1 + s²) − 1, which is Lipschitz and smooth: (H1) and (H3) of Camilli and Tang.</summary>
    public static Hamiltonian Lipschitz { get; } = new Hyperbola();

    /// <summary>sᵞ: (H2) of Camilli and Tang.</summary>
    /// <param name="exponent">γ, above 1 and at most 100.</param>
    /// <param name="truncation">The s &gt; 0 beyond which the profile follows its tangent (Remark 2.4).</param>
    /// <returns>A profile whose slope is bounded exactly if the truncation is finite.</returns>
    /// <exception cref="InvalidInputException">The exponent or the truncation is out of range.</exception>
    public static Hamiltonian Power(double exponent, double truncation = double.PositiveInfinity)
    {
        if (exponent is not (> 1 and <= LargestExponent))
        {
            throw new InvalidInputException(
                $"'exponent' must be above 1 and at most 100, but is {Wording.Number(exponent)}"
            );
        }

        if (truncation is not > 0)
        {
            throw new InvalidInputException($"'truncation' must be positive, but is {Wording.Number(truncation)}");
        }

        return new TruncatedPower(exponent, truncation);
    }

    /// <summary>The profile itself.</summary>
    /// <param name="s">The length of the gradient, at least 0.</param>
    /// <returns>φ(s).</returns>
    public abstract double Value(double s);

    /// <summary>The speed at which it pays to move down a gradient, at the weight 1.</summary>
    /// <param name="s">The length of the gradient, at least 0.</param>
    /// <returns>φ′(s).</returns>
    public abstract double Slope(double s);

    /// <summary>How that speed grows with the gradient. Newton's method needs it.</summary>
    /// <param name="s">The length of the gradient. The result is used only where it is above 0.</param>
    /// <returns>φ″(s).</returns>
    public abstract double Curvature(double s);

    /// <summary>The gradient at which a speed is the best one. Unless overridden, it is found by bisection.</summary>
    /// <param name="speed">At least 0.</param>
    /// <returns>The least s with φ′(s) = speed, or with the greatest slope if that is less.</returns>
    public virtual double InverseSlope(double speed)
    {
        double greatestSlope = Slope(SteepestGradient);
        double wanted = greatestSlope < speed ? greatestSlope : speed;

        // Positive doubles are ordered like their bits, so bisecting the bits takes 64 steps at any scale.
        long tooFlat = BitConverter.DoubleToInt64Bits(0) - 1;
        long steepEnough = BitConverter.DoubleToInt64Bits(SteepestGradient);
        while (steepEnough - tooFlat > 1)
        {
            long middle = tooFlat + ((steepEnough - tooFlat) / 2);
            if (Slope(BitConverter.Int64BitsToDouble(middle)) < wanted)
            {
                tooFlat = middle;
            }
            else
            {
                steepEnough = middle;
            }
        }

        return BitConverter.Int64BitsToDouble(steepEnough);
    }

    /// <summary>The Legendre transform: what moving at a speed costs per unit of time, at the weight 1.</summary>
    /// <param name="speed">At least 0. A speed above the greatest slope costs what that slope does.</param>
    /// <returns>The supremum over s of speed · s − φ(s).</returns>
    public double Conjugate(double speed)
    {
        double s = InverseSlope(speed);
        return (Slope(s) * s) - Value(s);
    }

    private sealed class TruncatedPower(double exponent, double truncation) : Hamiltonian
    {
        public override double Value(double s)
        {
            if (s <= truncation)
            {
                return s * Raise(s, exponent - 1);
            }

            return Raise(truncation, exponent - 1) * ((exponent * (s - truncation)) + truncation);
        }

        public override double Slope(double s) => exponent * Raise(Math.Min(s, truncation), exponent - 1);

        public override double Curvature(double s) =>
            s <= truncation ? exponent * (exponent - 1) * Raise(s, exponent - 2) : 0;

        public override double InverseSlope(double speed) =>
            Math.Min(truncation, Raise(speed / exponent, 1 / (exponent - 1)));

        /// <summary>Spares the quadratic Hamiltonian every call of <see cref="Math.Pow"/>.</summary>
        private static double Raise(double s, double power)
        {
            if (power == 1)
            {
                return s;
            }

            return power == 0 ? 1 : Math.Pow(s, power);
        }
    }

    private sealed class Hyperbola : Hamiltonian
    {
        /// <summary>From this gradient on, the slope rounds to its limit 1.</summary>
        private const double SaturatingGradient = 1e8;

        // This form of √(1 + s²) − 1 does not cancel at a small s.
        public override double Value(double s) => s * s / (Math.Sqrt(1 + (s * s)) + 1);

        public override double Slope(double s) => s / Math.Sqrt(1 + (s * s));

        public override double Curvature(double s) => 1 / ((1 + (s * s)) * Math.Sqrt(1 + (s * s)));

        public override double InverseSlope(double speed) =>
            speed < 1 ? speed / Math.Sqrt((1 - speed) * (1 + speed)) : SaturatingGradient;
    }
}
