using FsCheck.Fluent;
using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// The order of convergence on manufactured solutions: halving the step divides the largest error by 2 or by 4.
/// </summary>
internal sealed class DiffusionOrderLaws(IIsaacsSolver solver)
{
    /// <summary>
    /// What terms of higher order add to the ratio of the errors on 12 and 24 cells, as a share of it.
    /// </summary>
    private const double HigherOrder = 0.15;

    private const int Cells = 12;

    private delegate (IsaacsProblem Problem, Field Exact) Manufactured(int cells, double size);

    public IEnumerable<Law> All => [Reflecting, Periodic, Correlated, Constrained, Regimes, InTime];

    public Law Reflecting => Of("reflecting ends are of second order", ratio: 4, ReflectedWave);

    public Law Periodic => Of("a periodic axis is of second order", ratio: 4, WaveOnCircle);

    public Law Correlated => Of("cross derivatives of either sign are of second order", ratio: 4, CorrelatedWave);

    public Law Constrained => Of("a constraint that binds is of first order", ratio: 2, BlockedRun);

    public Law Regimes => Of("jumps between regimes keep the second order", ratio: 4, SwitchingWaves);

    public Law InTime => Of("time steps are of first order", ratio: 2, FadingParabola);

    /// <summary>cos(πx)cos(πy) has no slope across any side, and its correlation does not vanish at them.</summary>
    private static (IsaacsProblem, Field) ReflectedWave(int cells, double size)
    {
        Axis x = new("x", 0, 1, cells + 1) { LowerEnd = AxisEnd.Reflect, UpperEnd = AxisEnd.Reflect };
        Field exact = p => double.CosPi(p[0]) * double.CosPi(p[1]);
        var problem = new IsaacsProblem
        {
            Grid = new Grid(x, x with { Name = "y" }),
            CorrelatedAxes = [new AxisPair(0, 1)],
            Dynamics = (p, _, _, c) =>
            {
                double mixed = Math.PI * Math.PI * double.SinPi(p[0]) * double.SinPi(p[1]);
                c.Diffusion.Fill(1);
                c.Cross[0] = size;
                c.DiscountRate = 1;
                c.Reward = ((1 + (2 * Math.PI * Math.PI)) * exact(p)) - (size * mixed);
            },
        };
        return (problem, exact);
    }

    private static (IsaacsProblem, Field) WaveOnCircle(int cells, double size)
    {
        Field exact = p => Math.Sin(p[0] + size);
        var problem = new IsaacsProblem
        {
            Grid = new Grid(new Axis("x", 0, Math.Tau, cells, Periodic: true)),
            Scheme = Scheme.Central,
            Dynamics = (p, _, _, c) =>
            {
                c.Diffusion[0] = 1;
                c.Drift[0] = size;
                c.DiscountRate = 1;
                c.Reward = (2 * exact(p)) - (size * Math.Cos(p[0] + size));
            },
        };
        return (problem, exact);
    }

    /// <summary>The steps differ, and the correlation changes its sign across the box.</summary>
    private static (IsaacsProblem, Field) CorrelatedWave(int cells, double size)
    {
        Field exact = p => Math.Sin((2 * p[0]) + p[1]);
        var problem = new IsaacsProblem
        {
            Grid = new Grid(new Axis("x", 0, 1, cells + 1), new Axis("y", 0, 1.3, cells + 1)),
            CorrelatedAxes = [new AxisPair(0, 1)],
            Boundary = exact,
            Dynamics = (p, _, _, c) =>
            {
                c.Diffusion.Fill(1);
                c.Cross[0] = size * ((2 * p[0]) - 1);
                c.Reward = (5 + (2 * c.Cross[0])) * exact(p);
            },
        };
        return (problem, exact);
    }

    /// <summary>
    /// MAX earns x plus its speed s, so v = x + s + s·v′ while it runs right. It would run on, but must stand at the
    /// wall.
    /// </summary>
    private static (IsaacsProblem, Field) BlockedRun(int cells, double size)
    {
        var problem = new IsaacsProblem
        {
            Grid = new Grid(
                new Axis("x", 0, 1, cells + 1) { LowerEnd = AxisEnd.Constrain, UpperEnd = AxisEnd.Constrain }
            ),
            MaxControls = ControlSet.Of("a", -size, 0, size),
            Dynamics = (p, a, _, c) =>
            {
                c.Drift[0] = a[0];
                c.DiscountRate = 1;
                c.Reward = p[0] + a[0];
            },
        };
        return (problem, p => p[0] + (2 * size * (1 - Math.Exp((p[0] - 1) / size))));
    }

    /// <summary>
    /// In regime z the solution is z·sin(2x). Regime 1 leaves at the given rate, and regime 3 at twice that.
    /// </summary>
    private static (IsaacsProblem, Field) SwitchingWaves(int cells, double size)
    {
        Field exact = p => p[1] * Math.Sin(2 * p[0]);
        var problem = new IsaacsProblem
        {
            Grid = new Grid(new Axis("x", 0, 1, cells + 1), Axis.OfValues("z", 1, 3)),
            Boundary = exact,
            JumpRates = (_, _, from, rates) => rates[1 - from] = (1 + from) * size,
            Dynamics = (p, _, _, c) =>
            {
                double gain = p[1] == 1 ? 2 * size : -4 * size;
                c.Diffusion[0] = 1;
                c.Reward = (4 * exact(p)) - (gain * Math.Sin(2 * p[0]));
            },
        };
        return (problem, exact);
    }

    /// <summary>The differences are exact for exp(−size·t)(1 + x²), so only the time steps err.</summary>
    private static (IsaacsProblem, Field) FadingParabola(int cells, double size)
    {
        var grid = new Grid(new Axis("x", 0, 1, 5) { LowerEnd = AxisEnd.Reflect });
        return (At(0) with { Horizon = new TimeHorizon(1, cells, Exact(1)), AtTime = At }, Exact(0));

        Field Exact(double t) => p => Math.Exp(-size * t) * (1 + (p[0] * p[0]));

        IsaacsProblem At(double t) =>
            new()
            {
                Grid = grid,
                Boundary = Exact(t),
                Dynamics = (p, _, _, c) =>
                {
                    c.Diffusion[0] = 1;
                    c.Reward = (size * Exact(t)(p)) - (2 * Math.Exp(-size * t));
                },
            };
    }

    private Law Of(string statement, double ratio, Manufactured manufactured) =>
        Law.ForAll(
            $"general Isaacs: {statement}",
            cases: 2,
            Gen.Choose(50, 149).Select(k => k / 100.0).ToArbitrary(),
            size =>
            {
                double observed = Error(manufactured(Cells, size)) / Error(manufactured(2 * Cells, size));
                Expect.Equal(ratio, observed, HigherOrder * ratio, "the ratio of the errors");
            }
        );

    private double Error((IsaacsProblem Problem, Field Exact) known)
    {
        IsaacsSolution solution = solver.Solve(known.Problem).Converged(IsaacsMethod.Auto);
        return solution.Values.Minus(known.Problem.Grid.Tabulate(known.Exact)).Norm();
    }
}
