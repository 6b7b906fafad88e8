using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>
/// A game on the unit square whose value is e^(κt)·sin(2x + 1)·cos(2y − 1). The state moves by x′ = a + y/2 and
/// y′ = b/2, with a and b from ±1, and the cost is whatever the Isaacs equation then asks for.
/// </summary>
internal static class ManufacturedGame
{
    private const double Rate = 1;

    /// <summary>κ under a horizon. Without one it is 0.</summary>
    private const double Growth = 0.8;

    private const double Length = 0.5;

    /// <summary>The scheme is of first order. These grids show that to within a fifth.</summary>
    private const double OrderLeeway = 0.2;

    private static readonly int[] Cells = [6, 12, 24];

    public static InfiniteHorizonProblem Stationary(int cells) =>
        new()
        {
            Grid = Square(cells),
            Controls = ControlSet.Of("a", -1, 1),
            Opponent = ControlSet.Of("b", -1, 1),
            Dynamics = Motion,
            DiscountRate = Rate,
            TimeStep = Length / cells,
            Cost = (x, _) => Cost(x, growth: 0),
            Boundary = Shape,
        };

    public static FiniteHorizonProblem Dated(int cells)
    {
        InfiniteHorizonProblem steady = Stationary(cells);
        var common = new FiniteHorizonProblem
        {
            Grid = steady.Grid,
            Horizon = new TimeHorizon(Length, cells, x => Math.Exp(Growth * Length) * Shape(x)),
            Controls = steady.Controls,
            Opponent = steady.Opponent,
            Dynamics = Motion,
            DiscountRate = Rate,
        };
        return At(0) with { AtTime = At };

        FiniteHorizonProblem At(double t) =>
            common with
            {
                Cost = (x, _) => Math.Exp(Growth * t) * Cost(x, Growth),
                Boundary = x => Math.Exp(Growth * t) * Shape(x),
            };
    }

    public static void ExpectFirstOrder(IControlSolver solver, Func<int, ControlProblem> problemWith)
    {
        double[] errors = Array.ConvertAll(Cells, cells =>
            solver
                .Solve(problemWith(cells))
                .Converged(ControlMethod.Auto)
                .Values.Minus(Square(cells).Tabulate(Shape))
                .Norm()
        );
        for (int finer = 1; finer < errors.Length; finer++)
        {
            Expect.Equal(1, Math.Log2(errors[finer - 1] / errors[finer]), OrderLeeway, "the order");
        }
    }

    private static Grid Square(int cells) => new(new Axis("x", 0, 1, cells + 1), new Axis("y", 0, 1, cells + 1));

    private static double Shape(ReadOnlySpan<double> x) => Math.Sin((2 * x[0]) + 1) * Math.Cos((2 * x[1]) - 1);

    private static void Motion(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> rate)
    {
        rate[0] = a[0] + (x[1] / 2);
        rate[1] = a[1] / 2;
    }

    /// <summary>λV − V_t − min over a of max over b of ∇V·f, at time 0.</summary>
    private static double Cost(ReadOnlySpan<double> x, double growth)
    {
        double slopeX = 2 * Math.Cos((2 * x[0]) + 1) * Math.Cos((2 * x[1]) - 1);
        double slopeY = -2 * Math.Sin((2 * x[0]) + 1) * Math.Sin((2 * x[1]) - 1);
        double hamiltonian = -Math.Abs(slopeX) + (slopeX * x[1] / 2) + (Math.Abs(slopeY) / 2);
        return ((Rate - growth) * Shape(x)) - hamiltonian;
    }
}
