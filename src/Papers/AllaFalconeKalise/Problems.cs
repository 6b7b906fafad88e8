using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Papers.AllaFalconeKalise;

/// <summary>Tests 1 to 8 of section 5. notes.md says where they depart from the print, and why.</summary>
internal static class Problems
{
    /// <summary>Keeps the nodes on the surface of a sphere in it, whatever the rounding.</summary>
    private const double OnSurface = 1e-12;

    /// <summary>The value is 1.5(1 − |x|) for λ = 1, with a kink at 0.</summary>
    public static InfiniteHorizonProblem Test1(int nodes, double discountRate = 1, int controls = 20) =>
        new()
        {
            Grid = Box(dimension: 1, halfWidth: 1, nodes),
            Controls = ControlSet.Along(new Axis("a", -1, 1, controls)),
            Dynamics = (x, a, rate) => rate[0] = a[0] * (1 - Math.Abs(x[0])),
            Cost = (x, _) => 3 * (1 - Math.Abs(x[0])),
            DiscountRate = discountRate,
            Boundary = _ => 0,
            TimeStep = 0.5 * 2 / (nodes - 1),
        };

    /// <summary>Test 2. The time step is <paramref name="courant"/> × Δx.</summary>
    public static InfiniteHorizonProblem VanDerPol(int nodes, double courant = 0.3) =>
        new()
        {
            Grid = Box(dimension: 2, halfWidth: 2, nodes),
            Controls = ControlSet.Along(new Axis("a", -1, 1, 32)),
            Dynamics = (x, a, rate) =>
            {
                rate[0] = x[1];
                rate[1] = ((1 - (x[0] * x[0])) * x[1]) - x[0] + a[0];
            },
            Cost = (x, _) => (x[0] * x[0]) + (x[1] * x[1]),
            DiscountRate = 1,
            Boundary = _ => 3.5,
            TimeStep = courant * 4 / (nodes - 1),
        };

    /// <summary>Test 3.</summary>
    public static InfiniteHorizonProblem Dubins(int nodes) =>
        new()
        {
            Grid = Box(dimension: 3, halfWidth: 2, nodes),
            Controls = ControlSet.Along(new Axis("a", -1, 1, 11)),
            Dynamics = (x, a, rate) =>
            {
                rate[0] = Math.Cos(x[2]);
                rate[1] = Math.Sin(x[2]);
                rate[2] = a[0];
            },
            DynamicsAxes = [2],
            Cost = (x, _) => (x[0] * x[0]) + (x[1] * x[1]),
            DiscountRate = 1,
            Boundary = _ => 3,
            TimeStep = 0.2 * 4 / (nodes - 1),
        };

    /// <summary>The distance to the origin, in the plane.</summary>
    public static MinimumTimeProblem Test4(int nodes, double courant = 1) =>
        Timed(Box(dimension: 2, halfWidth: 1, nodes), Headings(64), Planar, IsOrigin, courant);

    /// <summary>The distance to the unit disc.</summary>
    public static MinimumTimeProblem Test5(int nodes) =>
        Timed(Box(dimension: 2, halfWidth: 2, nodes), Headings(72), Planar, IsInUnitDisc, courant: 1);

    /// <summary>The distance to the origin, in space.</summary>
    public static MinimumTimeProblem Test6(int nodes) =>
        Timed(Box(dimension: 3, halfWidth: 1, nodes), SphereAngles(), Spatial, IsOrigin, courant: 1);

    /// <summary>The distance to two unit balls that touch at the origin.</summary>
    public static MinimumTimeProblem Test7(int nodes) =>
        Timed(Box(dimension: 3, halfWidth: 6, nodes), SphereAngles(), Spatial, IsInTwoBalls, courant: 1);

    /// <summary>The time to the surface of a cube in four dimensions, moving along the axes.</summary>
    public static MinimumTimeProblem Test8(int nodes) =>
        Timed(
            Box(dimension: 4, halfWidth: 1, nodes),
            FacetNormals(),
            (_, a, rate) => a.CopyTo(rate),
            IsOnSurfaceOfCube,
            courant: 0.8
        );

    public static Grid Box(int dimension, double halfWidth, int nodes) =>
        new("xyzw".Take(dimension).Select(name => new Axis($"{name}", -halfWidth, halfWidth, nodes)));

    public static bool IsOrigin(ReadOnlySpan<double> x) => !x.ContainsAnyExcept(0.0);

    private static MinimumTimeProblem Timed(
        Grid grid,
        ControlSet controls,
        Dynamics dynamics,
        Region target,
        double courant
    ) =>
        new()
        {
            Grid = grid,
            Controls = controls,
            Dynamics = dynamics,
            DynamicsAxes = [],
            Target = target,
            TimeStep = courant * grid.Step,
            KruzhkovRate = 1,
        };

    private static ControlSet Headings(int count) =>
        ControlSet.Along(new Axis("a", -Math.PI, Math.PI, count, Periodic: true));

    private static ControlSet SphereAngles() =>
        Headings(16).Times(ControlSet.Along(new Axis("b", 0, Math.PI, 8, Periodic: true)));

    private static void Planar(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> rate) =>
        (rate[1], rate[0]) = Math.SinCos(a[0]);

    private static void Spatial(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> rate)
    {
        rate[0] = Math.Sin(a[0]) * Math.Cos(a[1]);
        rate[1] = Math.Sin(a[0]) * Math.Sin(a[1]);
        rate[2] = Math.Cos(a[0]);
    }

    private static ControlSet FacetNormals() =>
        new(
            ["a1", "a2", "a3", "a4"],
            [
                [1, 0, 0, 0],
                [-1, 0, 0, 0],
                [0, 1, 0, 0],
                [0, -1, 0, 0],
                [0, 0, 1, 0],
                [0, 0, -1, 0],
                [0, 0, 0, 1],
                [0, 0, 0, -1],
            ]
        );

    private static bool IsInUnitDisc(ReadOnlySpan<double> x) => (x[0] * x[0]) + (x[1] * x[1]) <= 1;

    private static bool IsInTwoBalls(ReadOnlySpan<double> x) =>
        Math.Pow(Math.Abs(x[0]) - 1, 2) + (x[1] * x[1]) + (x[2] * x[2]) <= 1 + OnSurface;

    private static bool IsOnSurfaceOfCube(ReadOnlySpan<double> x) => x.ContainsAny(-1.0, 1.0);
}
