using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Control;
using StochasticGames.Verification.HardCases;

namespace StochasticGames.Verification.Samples;

/// <summary>
/// A walker of unit speed, and between him and the target a straight wall that rises from the bottom of the box.
/// </summary>
/// <param name="Nodes">Per axis.</param>
/// <param name="Tip">The x of the wall's upper end.</param>
/// <param name="Slant">Its dx/dy.</param>
/// <param name="Thickness">In cells.</param>
/// <param name="Courant">The length of a step, in cells.</param>
internal sealed record WallSample(int Nodes, double Tip, double Slant, double Thickness, double Courant)
{
    private const double Height = 0.5;
    private const double TargetX = -0.7;
    private const double TargetRadius = 0.15;

    public static Arbitrary<WallSample> Any { get; } =
        Arb.From(
            from nodes in Gen.Choose(19, 23)
            from tip in Gen.Choose(-100, 100)
            from slant in Gen.Elements(0, 0.3, -0.5)
            from thickness in Gen.Elements(0.05, 0.4, 1.2)
            from courant in Gen.Elements(1, 1, 2.7)
            select new WallSample(nodes, tip / 1000.0, slant, thickness, courant)
        );

    public static double[] Start => [0.7, 0];

    public double Cell => 2.0 / (Nodes - 1);

    /// <summary>Round the tip of a wall without thickness.</summary>
    public double LeastTime =>
        double.Hypot(Start[0] - Tip, Height) + double.Hypot(Tip - TargetX, Height) - TargetRadius;

    public MinimumTimeProblem Problem() =>
        ControlProblems.Walker(halfWidth: 1, Nodes, x => double.Hypot(x[0] - TargetX, x[1]) <= TargetRadius) with
        {
            Obstacle = x => Math.Abs(Side(x)) < Thickness * Cell / 2 && x[1] < Height,
            TimeStep = Courant * Cell,
        };

    /// <summary>Whether a segment passes through the wall's middle line.</summary>
    public bool Crosses(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        if (Side(from) * Side(to) >= 0)
        {
            return false;
        }

        double share = Side(from) / (Side(from) - Side(to));
        return from[1] + (share * (to[1] - from[1])) < Height - (Cell / 100);
    }

    private double Side(ReadOnlySpan<double> x) => x[0] - Tip - (Slant * (x[1] - Height));
}
