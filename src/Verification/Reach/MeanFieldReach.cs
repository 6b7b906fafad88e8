using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// Takes each dimension of a mean field game up a <see cref="Ladder"/>. An ergodic game has a planted equilibrium. A
/// coupling cannot depend on the time, so none can be planted under a horizon, and the answer is put into equations
/// that are written apart from the solver's.
/// </summary>
internal sealed class MeanFieldReach(IMeanFieldSolver solver)
{
    /// <summary>Far below the 6·10⁻⁸ of single precision.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>A solver stops on an estimate of its error, from its last steps.</summary>
    private const double ErrorOverEstimate = 10;

    /// <summary>
    /// An agent jumps at no greater rate in all, where cells are about 1 wide and u varies by about 1.
    /// </summary>
    private const double MostRate = 10;

    /// <summary>A solver may differentiate the costs numerically, which leaves about half of the digits.</summary>
    private const double DerivativeError = 1e-7;

    /// <summary>
    /// Fixed, so that <see cref="FewSteps"/> make more than one batch for the threads on any machine.
    /// </summary>
    private const int Threads = 2;

    private const int FewSteps = Threads + 1;

    /// <summary>
    /// On two axes with a longer side than this, Reference's dense Jacobian of a kernel costs too much.
    /// </summary>
    private const int LongestSideUnderKernel = 39;

    private const int LeastSteps = 2;
    private const string Subject = "a mean field game is solved";

    private static readonly MeanFieldMethod[] EveryMethod = Enum.GetValues<MeanFieldMethod>();
    private static readonly MeanFieldMethod[] AutoAlone = [MeanFieldMethod.Auto];

    public IEnumerable<Law> All => [NodesOfAnAxis, NodesOfAKernel, TimeSteps];

    /// <summary>The sizes that Reference is spared.</summary>
    public IEnumerable<Law> High => [LongAxes, ManyNodes, WideKernels, ManyTimeSteps];

    public Law NodesOfAnAxis =>
        Ladder.Climb(Subject, "nodes on an axis", Ladder.LowFrom(Boxes.LeastNodes), CheckNodesOfAnAxis);

    public Law LongAxes => Ladder.Climb(Subject, "nodes on an axis", Ladder.HighEnds, CheckLongAxis);

    public Law ManyNodes => Ladder.Climb(Subject, "nodes in all", Ladder.HighEnds, CheckNodesInAll);

    public Law NodesOfAKernel =>
        Ladder.Climb(Subject, "nodes under a kernel", Ladder.LowFrom(Boxes.LeastNodes), CheckKernel);

    public Law WideKernels =>
        Ladder.Climb(Subject, "nodes under a kernel", [Ladder.PastThousand, Ladder.PastShort], CheckKernel);

    public Law TimeSteps => Ladder.Climb(Subject, "time steps", Ladder.LowFrom(LeastSteps), CheckTimeSteps);

    public Law ManyTimeSteps => Ladder.Climb(Subject, "time steps", Ladder.HighEnds, CheckTimeSteps);

    /// <param name="game">Gives the sizes of the terms.</param>
    /// <param name="expected">From the game's own equations.</param>
    /// <param name="actual">What is held against them.</param>
    /// <param name="share">How far u and m may be off, as a share of their sizes.</param>
    /// <param name="what">The rows, in a word.</param>
    private static void ExpectRows(
        MeanFieldEquations game,
        MeanFieldRows expected,
        MeanFieldRows actual,
        double share,
        string what
    )
    {
        double slack = share * (MostRate + game.InverseTimeStep);
        Expect.Equal(expected.Hjb, actual.Hjb, slack, $"the HJB equation's {what}");
        Expect.Equal(
            expected.FokkerPlanck,
            actual.FokkerPlanck,
            slack / game.Volume,
            $"the Fokker–Planck equation's {what}"
        );
    }

    private static MeanFieldUnknowns RandomUnknowns(MeanFieldEquations game, Noise noise)
    {
        int entries = game.Problem.Slices * game.Problem.Grid.Count;
        double[] u = noise.For("u").Vector(entries, 0, 1);
        double[] m = noise.For("m").Vector(entries, 1 / game.Volume, 2 / game.Volume);
        return new MeanFieldUnknowns(u, m, game.Problem.Horizon is null ? noise.Between(0, 1) : 0);
    }

    /// <summary>For a high size. Each step of policy iteration factors a matrix for every time step.</summary>
    private static MeanFieldMethod[] MethodsAt(Rung rung) => rung.Size == Ladder.PastThousand ? EveryMethod : AutoAlone;

    private void CheckNodesOfAnAxis(Rung rung)
    {
        foreach (int[] shape in Boxes.WithAxisOf(rung.Size, rung))
        {
            MeanFieldMethod[] methods = rung.IsLandingFor(shape) ? EveryMethod : AutoAlone;
            CheckErgodic(rung, shape, methods);
            CheckHorizon(rung, shape, FewSteps, hasKernel: false, methods);
        }
    }

    /// <summary>At the top a solve would take seconds, so the operators alone are tried.</summary>
    private void CheckLongAxis(Rung rung) =>
        CheckHorizon(rung, [rung.Size], FewSteps, hasKernel: false, rung.Size == Ladder.Top ? [] : MethodsAt(rung));

    private void CheckNodesInAll(Rung rung)
    {
        int[] shape = Boxes.WithInnerNodes(rung.Size, axes: 2);
        CheckErgodic(rung, shape, MethodsAt(rung));
        CheckHorizon(rung, shape, FewSteps, hasKernel: false, MethodsAt(rung));
    }

    private void CheckKernel(Rung rung)
    {
        List<int[]> shapes =
            rung.Size <= LongestSideUnderKernel
                ? Boxes.WithAxisOf(rung.Size, rung)
                :
                [
                    [rung.Size],
                ];
        foreach (int[] shape in shapes)
        {
            bool isSolved = shape.Length == 1 && rung.Size <= Ladder.PastThousand;
            CheckHorizon(rung, shape, LeastSteps, hasKernel: true, isSolved ? AutoAlone : []);
        }
    }

    private void CheckTimeSteps(Rung rung) =>
        CheckHorizon(
            rung,
            [Boxes.LeastNodes],
            steps: rung.Size,
            hasKernel: false,
            rung.Size == Ladder.Top ? AutoAlone : EveryMethod
        );

    private void CheckErgodic(Rung rung, int[] shape, MeanFieldMethod[] methods)
    {
        Grid grid = Boxes.Periodic(shape);
        string what = $"{Boxes.Describe(grid)}, ergodic";
        CheckOperators(rung, what, new MeanFieldEquations(grid, steps: null, hasKernel: false, rung.Noise));

        var plant = new MeanFieldPlant(shape, rung.Noise);
        foreach (MeanFieldMethod method in methods)
        {
            rung.Try($"{what}, {method}", () => CheckSolve(plant, method));
        }
    }

    private void CheckHorizon(Rung rung, int[] shape, int steps, bool hasKernel, MeanFieldMethod[] methods)
    {
        Grid grid = Boxes.Periodic(shape);
        string what = $"{Boxes.Describe(grid)}, under a horizon";
        var game = new MeanFieldEquations(grid, steps, hasKernel, rung.Noise);
        CheckOperators(rung, what, game);
        foreach (MeanFieldMethod method in methods)
        {
            rung.Try($"{what}, {method}", () => CheckSolve(game, method));
        }
    }

    private void CheckOperators(Rung rung, string what, MeanFieldEquations game)
    {
        MeanFieldUnknowns state = RandomUnknowns(game, rung.Noise.For("state"));
        MeanFieldUnknowns direction = RandomUnknowns(game, rung.Noise.For("direction"));
        rung.Try($"{what}, residuals", () => CheckResiduals(game, state));
        rung.Try($"{what}, the Jacobian", () => CheckDerivative(game, state, direction));
    }

    private void CheckResiduals(MeanFieldEquations game, MeanFieldUnknowns state)
    {
        var actual = MeanFieldRows.Of(solver.Residuals(game.Problem, state.ToVector()));

        // The mass of the initial density and a convolution are sums over the nodes.
        double rounding = Expect.Rounding(Math.Sqrt(game.Problem.Grid.Count));
        ExpectRows(game, game.Residuals(state), actual, rounding, "residual");
    }

    private void CheckDerivative(MeanFieldEquations game, MeanFieldUnknowns state, MeanFieldUnknowns direction)
    {
        var actual = MeanFieldRows.Of(solver.Derivative(game.Problem, state.ToVector(), direction.ToVector()));
        ExpectRows(game, game.Derivative(state, direction), actual, DerivativeError, "derivative");
    }

    private void CheckSolve(MeanFieldPlant plant, MeanFieldMethod method)
    {
        MeanFieldSolution solution = Solve(plant.Problem, method);
        double share = ErrorOverEstimate * Tolerance;
        Expect.Equal(plant.U, solution.Values, share * plant.Lambda, "u");
        Expect.Equal(plant.M, solution.Density, share * plant.M.Norm(), "m");
        Expect.Equal(plant.Lambda, solution.ErgodicConstant ?? double.NaN, share * plant.Lambda, "λ");
    }

    private void CheckSolve(MeanFieldEquations game, MeanFieldMethod method)
    {
        var answer = MeanFieldUnknowns.Of(game.Problem, Solve(game.Problem, method));
        var zeros = new MeanFieldRows(new double[answer.U.Length], new double[answer.M.Length]);
        ExpectRows(game, zeros, game.Residuals(answer), ErrorOverEstimate * Tolerance, "residual at the answer");
    }

    private MeanFieldSolution Solve(MeanFieldProblem problem, MeanFieldMethod method) =>
        solver
            .Solve(
                problem,
                new MeanFieldOptions
                {
                    Method = method,
                    Tolerance = Tolerance,
                    Threads = Threads,
                }
            )
            .Converged(method);
}
