using StochasticGames.Linear;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Reach;

/// <summary>Takes each dimension of a sparse linear system up a <see cref="Ladder"/>, under every method.</summary>
internal sealed class LinearReach(ILinearSolver solver)
{
    /// <summary>Far below the 6·10⁻⁸ of single precision, and far above the rounding of a residual.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>From this size on, Reference's coarsening of a dense matrix costs too much.</summary>
    private const int LargeDense = 128;

    private const string Subject = "a planted linear system is solved";

    private static readonly LinearMethod[] EveryMethod = Enum.GetValues<LinearMethod>();

    public IEnumerable<Law> All => [Rows, RowLength, DenseRows, ChainLength];

    /// <summary>The sizes that Reference is spared.</summary>
    public IEnumerable<Law> High => [ManyRows, LongRows, ManyDenseRows, LongChains];

    public Law Rows => Ladder.Climb(Subject, "rows", Ladder.Low, CheckRows);

    public Law ManyRows => Ladder.Climb(Subject, "rows", Ladder.High, CheckRows);

    public Law RowLength => Ladder.Climb(Subject, "entries in a row or a column", Ladder.Low, CheckRowLength);

    public Law LongRows => Ladder.Climb(Subject, "entries in a row or a column", Ladder.High, CheckRowLength);

    public Law DenseRows => Ladder.Climb(Subject, "full rows", Ladder.Low.Where(size => size < LargeDense), CheckDense);

    public Law ManyDenseRows => Ladder.Climb(Subject, "full rows", Ladder.LowFrom(LargeDense), CheckDense);

    public Law ChainLength => Ladder.Climb(Subject, "unknowns in a chain", Ladder.Low, CheckChain);

    public Law LongChains => Ladder.Climb(Subject, "unknowns in a chain", Ladder.High, CheckChain);

    private void CheckRows(Rung rung) =>
        Check(rung, "five-point stencil", LinearPlant.Square(rung.Size, rung.Noise), EveryMethod);

    private void CheckRowLength(Rung rung)
    {
        // A full row can make the work of classical coarsening quadratic, and that of elimination cubic.
        LinearMethod[] methods = rung.Size <= Ladder.PastThousand ? EveryMethod : [LinearMethod.Aggregation];
        Check(rung, "long rows", LinearPlant.WithLongRows(rung.Size, rung.Noise), methods);
        Check(rung, "a long column", LinearPlant.WithLongColumn(rung.Size, rung.Noise), methods);
    }

    private void CheckDense(Rung rung) => Check(rung, "dense", LinearPlant.Dense(rung.Size, rung.Noise), EveryMethod);

    private void CheckChain(Rung rung) =>
        Check(rung, "bidiagonal", LinearPlant.Chain(rung.Size, rung.Noise), EveryMethod);

    private void Check(Rung rung, string matrix, LinearPlant plant, LinearMethod[] methods)
    {
        foreach (LinearMethod method in methods)
        {
            rung.Try($"{matrix}, {method}", () => CheckSolve(plant, method));
        }
    }

    private void CheckSolve(LinearPlant plant, LinearMethod method)
    {
        var options = new LinearOptions { Method = method, Tolerance = Tolerance };
        LinearSolution solution = solver.Solve(plant.A, plant.B, options).Converged(method);

        double allowed = Tolerance * plant.B.EuclideanNorm();
        double rounding = Expect.Rounding(plant.X.EuclideanNorm());
        Expect.Equal(plant.X, solution.Values, (allowed + rounding) / plant.Leak, "x");

        double residual = plant.B.Minus(LinearLaws.Times(plant.A, solution.Values)).EuclideanNorm();
        Expect.AtMost(residual, allowed, rounding, "‖b − Ax‖₂ to be within the tolerance");
    }
}
