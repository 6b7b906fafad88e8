using StochasticGames.MeanField;

namespace StochasticGames.Properties;

/// <summary>Both engines call the same profiles, so that only closed forms can test them.</summary>
public sealed class HamiltonianTests
{
    /// <summary>A few roundings of numbers below 100.</summary>
    private const double Rounding = 1e-13;

    [Theory]
    [InlineData(2, 3, 9, 6, 2)]
    [InlineData(3, 2, 8, 12, 12)]
    [InlineData(1.5, 4, 8, 3, 0.375)]
    public void APowerHasTheDerivativesOfCalculus(
        double gamma,
        double s,
        double value,
        double slope,
        double curvature
    ) => ExpectAt(Hamiltonian.Power(gamma), s, value, slope, curvature);

    /// <summary>The transform of sᵞ is (γ − 1)(c/γ)^(γ/(γ − 1)).</summary>
    [Theory]
    [InlineData(2, 6, 9)]
    [InlineData(3, 12, 16)]
    [InlineData(1.5, 3, 4)]
    [InlineData(1.5, 0, 0)]
    public void APowerHasThePowerAsItsLegendreTransform(double gamma, double speed, double cost) =>
        Assert.Equal(cost, Hamiltonian.Power(gamma).Conjugate(speed), Rounding);

    /// <summary>Remark 2.4 of Camilli and Tang: beyond R, it is (1 − γ)Rᵞ + γRᵞ⁻¹s. Here that is 12s − 16.</summary>
    [Fact]
    public void ATruncatedPowerFollowsItsTangent()
    {
        Hamiltonian cube = Hamiltonian.Power(3, truncation: 2);
        ExpectAt(cube, s: 1, value: 1, slope: 3, curvature: 6);
        Assert.Equal(44, cube.Value(5), Rounding);
        Assert.Equal(12, cube.Slope(5), Rounding);
        Assert.Equal(0, cube.Curvature(5));

        // A speed above the greatest slope costs what that slope does.
        Assert.Equal(2, cube.InverseSlope(20), Rounding);
        Assert.Equal(16, cube.Conjugate(20), Rounding);
    }

    /// <summary>At s = 3/4, the root of 1 + s² is 5/4. The transform is 1 − √(1 − c²).</summary>
    [Fact]
    public void TheLipschitzProfileHasAnArcAsItsLegendreTransform()
    {
        ExpectAt(Hamiltonian.Lipschitz, s: 0.75, value: 0.25, slope: 0.6, curvature: 0.512);
        Assert.Equal(0.2, Hamiltonian.Lipschitz.Conjugate(0.6), Rounding);

        // The limit 1 is the difference of two numbers near 10⁸.
        const double CancelledDigits = 1e-7;
        Assert.Equal(1, Hamiltonian.Lipschitz.Conjugate(2), CancelledDigits);
    }

    [Fact]
    public void TheLipschitzProfileKeepsItsDigitsAtASmallGradient()
    {
        const double Small = 1e-10;
        Assert.Equal(1, Hamiltonian.Lipschitz.Value(Small) / (Small * Small / 2), Rounding);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(1e-200, 5e-201, 0)]
    [InlineData(0.25, 0.125, 0.015625)]
    [InlineData(5, 0.2, 0.04)]
    public void BisectionInvertsTheSlopeOfAProfileOfOnesOwn(double speed, double s, double cost)
    {
        var huber = new Huber();
        Assert.Equal(s, huber.InverseSlope(speed));
        Assert.Equal(cost, huber.Conjugate(speed), Rounding);
    }

    private static void ExpectAt(Hamiltonian phi, double s, double value, double slope, double curvature)
    {
        Assert.Equal(value, phi.Value(s), Rounding);
        Assert.Equal(slope, phi.Slope(s), Rounding);
        Assert.Equal(curvature, phi.Curvature(s), Rounding);
        Assert.Equal(s, phi.InverseSlope(slope), Rounding);
    }

    /// <summary>The square, truncated, as a user would write it: with no inverse of its own.</summary>
    internal sealed class Huber : Hamiltonian
    {
        public const double Truncation = 0.2;

        public override double Value(double s) => s < Truncation ? s * s : Truncation * ((2 * s) - Truncation);

        public override double Slope(double s) => 2 * Math.Min(s, Truncation);

        public override double Curvature(double s) => s < Truncation ? 2 : 0;
    }
}
