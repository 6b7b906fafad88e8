using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Reference;
using StochasticGames.Verification.Oracles;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>Mean field games with steep costs, in which the density spans many orders of magnitude.</summary>
internal sealed class SteepGameLaws(IMeanFieldSolver solver)
{
    /// <summary>
    /// Of the largest unknown: the default tolerance, and as much for the rounding of the equations' terms.
    /// </summary>
    private const double SmallResidual = 2e-8;

    /// <summary>
    /// Of the largest density. An error of u shows in it divided by ε, and a wrong level of u in a room would move that
    /// room's whole crowd.
    /// </summary>
    private const double SameCrowd = 1e-3;

    /// <summary>
    /// A converged u may be 256 roundings off at each of two nodes, which is 4 times those of one step.
    /// </summary>
    private const int RoundingsOfTwoValues = 4;

    public IEnumerable<Law> All => [RisingCoupling, LogCoupling, TwoRooms, LogOfUnderflow];

    /// <summary>Those that Reference's own gate is spared, since each takes it a second.</summary>
    public IEnumerable<Law> Dear => [Corridor, Room, Underflow];

    public Law RisingCoupling =>
        Law.ForAll(
            "auto finds the equilibrium of a coupling that rises with m, under steep costs too",
            cases: 14,
            SteepGameSample.Any,
            sample => Equilibrium(sample.Problem())
        );

    public Law Corridor => Law.HardCase("a crowd crosses a costly wall in a corridor", CheckCorridor);

    public Law Room => Law.HardCase("a crowd leaves a room with costly walls by its door", CheckRoom);

    public Law LogCoupling =>
        Law.HardCase("a logarithmic coupling on two axes is the sum of two games", CheckLogCoupling);

    public Law TwoRooms => Law.HardCase("no method misplaces the level of u in one of two closed rooms", CheckTwoRooms);

    public Law Underflow => Law.HardCase("two rooms are balanced across a density that underflows", CheckUnderflow);

    public Law LogOfUnderflow =>
        Law.HardCase("the logarithm of a density that underflows is named as the cause", CheckLogOfUnderflow);

    /// <summary>H = |p|²/2 on the unit torus.</summary>
    private static MeanFieldProblem Game(int[] nodes, double viscosity, CrowdCost coupling) =>
        new()
        {
            Grid = new Grid(nodes.Select((count, k) => new Axis($"x{k}", 0, 1, count, Periodic: true))),
            Viscosity = viscosity,
            Weight = (_, _) => 0.5,
            Coupling = coupling,
        };

    private static Horizon ToTheRight(int steps) =>
        new(Length: 1, steps, x => x[0] is > 0.15 and < 0.4 ? 1 : 0)
        {
            TerminalCost = (x, _, _) => 5 * (x[0] - 0.8) * (x[0] - 0.8),
        };

    private static void ExpectEquilibrium(MeanFieldProblem problem, MeanFieldSolution solution)
    {
        // The unknowns leave out u at the end and m at the start.
        int entries = problem.Slices * problem.Grid.Count;
        double[] unknowns =
        [
            .. solution.Values[..entries],
            .. solution.Density[^entries..],
            solution.ErgodicConstant ?? 0,
        ];
        double residual = ReferenceEngine.Instance.MeanField.Residuals(problem, unknowns).Norm();

        // Below an exponent of 2, the last bits of u make a flow between two nodes that tie.
        double h = problem.Grid.Step;
        double noiseSpeed = problem.Hamiltonian.Slope(
            RoundingsOfTwoValues * Expect.Rounding(solution.Values.Norm()) / h
        );
        double noiseFlow = 2 * problem.Grid.Dimension * noiseSpeed * solution.Density.Norm() / h;
        Expect.AtMost(residual, SmallResidual * unknowns.Norm(), noiseFlow, "the equations to hold");
        if (problem.Horizon is null)
        {
            double allowed = SameCrowd * solution.Density.Norm();
            Expect.Equal(
                StationaryCrowd.Of(problem, solution),
                solution.Density,
                allowed,
                "m, as the agents of u make it,"
            );
        }
    }

    private MeanFieldSolution Equilibrium(MeanFieldProblem problem)
    {
        MeanFieldSolution solution = solver.Solve(problem).Converged(MeanFieldMethod.Auto);
        ExpectEquilibrium(problem, solution);
        return solution;
    }

    /// <summary>Policy iteration, which shares no step with Newton's method, gives the same eight digits.</summary>
    private void CheckCorridor()
    {
        CrowdCost coupling = (x, m, _) => x[0] < 0.05 || Math.Abs(x[0] - 0.5) < 0.05 ? m + 1000 : m;
        MeanFieldProblem problem = Game([40], viscosity: 0.02, coupling) with { Horizon = ToTheRight(steps: 30) };
        double value = problem.Grid.Interpolate(Equilibrium(problem).Values.AsSpan(), 0.3);
        Expect.Equal(3.8674069, value, 1e-7, "u at x = 0.3");
    }

    private void CheckRoom()
    {
        CrowdCost coupling = (x, m, _) =>
        {
            bool isPartition = Math.Abs(x[0] - 0.5) < 0.06 && Math.Abs(x[1] - 0.5) > 0.15;
            bool isWall = x[0] < 0.05 || x[1] < 0.05 || isPartition;
            return (0.1 * Math.Log(m)) + (isWall ? 1000 : 0);
        };
        Horizon horizon = ToTheRight(steps: 3) with { Length = 5 };
        Equilibrium(Game([8, 8], viscosity: 0.001, coupling) with { Horizon = horizon });
    }

    /// <summary>
    /// With H = |p|² and a coupling in log m, the density is a product and u a sum over the axes, on the grid too. This
    /// coupling falls with m.
    /// </summary>
    private void CheckLogCoupling()
    {
        const int Nodes = 14;
        double along = Constant([Nodes], x => AlongFirst(x[0]));
        double across = Constant([Nodes], x => double.SinPi(2 * x[0]));
        double both = Constant([Nodes, Nodes], x => AlongFirst(x[0]) + double.SinPi(2 * x[1]));

        // Each of the three is within the tolerance of a size near 2.
        Expect.Equal(along + across, both, 1e-7, "λ on two axes");

        static double AlongFirst(double x) => double.SinPi(2 * x) + double.CosPi(4 * x);

        double Constant(int[] nodes, Field reward)
        {
            MeanFieldProblem problem = Game(nodes, viscosity: 0.1, (x, m, _) => -Math.Log(m) - reward(x));
            return Equilibrium(problem with { Weight = (_, _) => 1 }).ErgodicConstant!.Value;
        }
    }

    private void CheckTwoRooms()
    {
        CrowdCost coupling = (x, m, _) =>
        {
            bool isWall = x[0] is < 0.2 or (> 0.45 and < 0.62);
            return (10 * m) + (3 * double.SinPi(2 * x[0])) + (isWall ? 2e4 : 0);
        };
        MeanFieldProblem problem = Game([160], viscosity: 0.01, coupling);
        Equilibrium(problem);
        foreach (MeanFieldMethod method in (MeanFieldMethod[])[MeanFieldMethod.PolicyIteration, MeanFieldMethod.Newton])
        {
            MeanFieldSolution named = solver.Solve(problem, new MeanFieldOptions { Method = method });
            if (named.Converged)
            {
                ExpectEquilibrium(problem, named);
            }
        }
    }

    private void CheckUnderflow()
    {
        CrowdCost coupling = (x, m, _) => x[0] is < 0.42 or (> 0.5 and < 0.93) ? m + 1e6 : m;
        MeanFieldSolution solution = Equilibrium(Game([240], viscosity: 1e-6, coupling));
        Expect.Equal(0, solution.Density.Min(), 0, "the least density");
    }

    private void CheckLogOfUnderflow()
    {
        CrowdCost coupling = (x, m, _) => Math.Log(m) + (x[0] < 0.8 ? 1e6 : 0);
        string? reason = solver.Solve(Game([200], viscosity: 1e-6, coupling)).Reason;
        Expect.That(
            reason is not null && reason.Contains("m = 0", StringComparison.Ordinal),
            $"Expected a reason that names the cost at m = 0, but it is '{reason}'."
        );
    }
}
