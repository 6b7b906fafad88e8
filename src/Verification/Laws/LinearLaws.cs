using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Linear;
using StochasticGames.Reference;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>What holds for any solver of sparse M-matrices.</summary>
internal sealed class LinearLaws(ILinearSolver solver)
{
    /// <summary>Tight enough to show an error in x, and still within reach of every method at any contrast.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>A row of these matrices has up to five entries, and Ax and b are of one size.</summary>
    private const double TermsOfAResidual = 10;

    /// <summary>A V-cycle on Poisson's equation gains about a digit, so the default tolerance needs no more.</summary>
    private const int MostCycles = 12;

    private const int SmallSide = 16;
    private const int LargeSide = 4 * SmallSide;

    private static readonly LinearOptions[] Classical =
    [
        new(),
        new() { Cycle = new() { Visits = 2 } },
        new()
        {
            Cycle = new() { FullMultigrid = true, PreSweeps = 2 },
        },
        new()
        {
            Cycle = new()
            {
                JacobiWeight = 0.7,
                PreSweeps = 2,
                PostSweeps = 2,
            },
        },
    ];

    private static readonly LinearOptions[] Methods =
    [
        new() { Method = LinearMethod.SparseLu },
        new() { Method = LinearMethod.Aggregation },
        .. Classical,
    ];

    /// <summary>Large enough for the work to be shared among threads.</summary>
    private static readonly Arbitrary<SystemSample> Large = Arb.From(
        from width in Gen.Choose(90, 98)
        from seed in GameGenerator.Salts
        select new SystemSample(width, Height: 91, Contrast: 3, Drift: 0.5, LongLinks: 0, Scale: 1, seed)
    );

    public IEnumerable<Law> All => [Solves, CyclesDoNotGrow];

    public IEnumerable<Law> Equivalence => [SameIterates, SameBits];

    public Law Solves =>
        Law.ForAll(
            "LU and every multigrid method solve a random M-matrix, and report the true residual",
            cases: 90,
            SystemSample.Any,
            Inputs.OneOf(Methods),
            CheckSolves
        );

    public Law CyclesDoNotGrow =>
        Law.ForAll(
            "classical multigrid's cycles do not grow with the grid",
            cases: 2,
            Inputs.OneOf(0, 0.5),
            CheckCycles
        );

    public Law SameIterates =>
        Law.ForAll(
            "classical multigrid gives Reference's iterates",
            cases: 40,
            SystemSample.Any,
            Inputs.OneOf(Classical),
            CheckSameIterates
        );

    public Law SameBits =>
        Law.ForAll("a linear solve has the same bits for any thread count", cases: 3, Large, CheckSameBits);

    /// <summary>Ax.</summary>
    public static double[] Times(SparseMatrix a, IReadOnlyList<double> x)
    {
        double[] product = new double[a.Size];
        foreach ((int row, int column, double value) in a.Entries)
        {
            product[row] += value * x[column];
        }

        return product;
    }

    private static List<double[]> Iterates(ILinearSolver solver, SystemSample sample, LinearOptions options) =>
        Observed.Iterates(observer =>
            solver.Solve(sample.Matrix(), sample.Vector(), options with { Observer = observer })
        );

    private void CheckSolves(SystemSample sample, LinearOptions method)
    {
        SparseMatrix a = sample.Matrix();
        double[] x = sample.Vector();
        double[] b = Times(a, x);
        LinearSolution solution = solver.Solve(a, b, method with { Tolerance = Tolerance }).Converged(method.Method);

        double residual = b.Minus(Times(a, solution.Values)).EuclideanNorm() / b.EuclideanNorm();
        Expect.Equal(residual, solution.Residual, Expect.Rounding(TermsOfAResidual), "the reported residual");
        Expect.Equal(x, solution.Values, Tolerance * TermsOfAResidual * sample.ConditionNumber, "x");
    }

    private void CheckCycles(double drift)
    {
        int allowed = Math.Min(MostCycles, Cycles(SmallSide) + 2);
        Expect.AtMost(Cycles(LargeSide), allowed, 0, "as few cycles on a grid sixteen times as large");

        // The drift is scaled so that both grids discretize one equation.
        int Cycles(int side)
        {
            var sample = new SystemSample(
                side,
                side,
                Contrast: 1,
                drift * SmallSide / side,
                LongLinks: 0,
                Scale: 1,
                Seed: 0
            );
            return solver.Solve(sample.Matrix(), sample.Vector()).Iterations;
        }
    }

    private void CheckSameIterates(SystemSample given, LinearOptions method)
    {
        // Equal couplings would leave the strength of a connection to rounding.
        SystemSample sample = given with { Contrast = given.Contrast + 1 };
        LinearOptions options = method with { MaxIterations = 2, Tolerance = 0 };
        List<double[]> reference = Iterates(ReferenceEngine.Instance.LinearSystems, sample, options);
        foreach ((double[] expected, double[] actual) in Observed.Paired(reference, Iterates(solver, sample, options)))
        {
            Expect.Equal(expected, actual, sample.ConditionNumber * Expect.Rounding(expected.Norm()), "the iterate");
        }
    }

    private void CheckSameBits(SystemSample sample)
    {
        SparseMatrix a = sample.Matrix();
        double[] b = sample.Vector();
        foreach (LinearMethod method in Enum.GetValues<LinearMethod>())
        {
            LinearSolution alone = solver.Solve(a, b, new LinearOptions { Method = method, Threads = 1 });
            LinearSolution threaded = solver.Solve(a, b, new LinearOptions { Method = method, Threads = 3 });
            Expect.Equal(alone.Values, threaded.Values, 0, $"{method}'s result");
        }
    }
}
