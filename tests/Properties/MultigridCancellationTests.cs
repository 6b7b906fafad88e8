using StochasticGames.Linear;
using StochasticGames.Optimized;
using StochasticGames.Tests;
using Plain = StochasticGames.Reference.Multigrid;
using Tuned = StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Properties;

/// <summary>
/// A set-up or a factorization calls no function of the user's, so the gate cannot cancel inside one.
/// </summary>
public sealed class MultigridCancellationTests
{
    private const int Size = 100;

    private static readonly SparseMatrix Poisson = new(
        Size,
        from row in Enumerable.Range(0, Size)
        from column in Enumerable.Range(row - 1, 3)
        where column is >= 0 and < Size
        select (row, column, row == column ? 2.0 : -1)
    );

    [Fact]
    public void OptimizedSetUpsThrow()
    {
        var a = new Tuned.CsrMatrix(Size, Poisson.Start, Poisson.Columns, Poisson.Values);
        var workers = new Workers(1, new CancellationToken(canceled: true));
        Action[] setUps =
        [
            () => workers.For(Size, Size, (_, _, _) => { }),
            () => workers.Reduce(Size, Size, (_, _, _) => 0, Math.Max),
            () => _ = new Tuned.NestedDissection(a, a, workers.Cancellation),
            () => _ = new Tuned.SparseLu(a, workers, workers.Cancellation),
            () => _ = new Tuned.RugeStuben(a, workers),
            () => new Tuned.AggregationMultigrid(workers).Load(a),
            () => new Tuned.IncompleteLu(Size, workers.Cancellation).Factor(a),
        ];
        Assert.All(setUps, setUp => Assert.ThrowsAny<OperationCanceledException>(setUp));
    }

    [Fact]
    public void ReferenceSetUpsThrow()
    {
        using var source = new CancellationTokenSource();
        var a = new Plain.Matrix(
            Size,
            Poisson.Entries.GroupBy(entry => entry.Row, entry => (entry.Column, entry.Value)),
            source.Token
        );
        source.Cancel();
        Action[] setUps =
        [
            () => _ = new Plain.SparseLu(a),
            () => _ = new Plain.RugeStuben(a),
            () => Plain.PairwiseAggregation.Prolongation(a),
            () => a.Times(a),
        ];
        Assert.All(setUps, setUp => Assert.ThrowsAny<OperationCanceledException>(setUp));
    }

    [Theory]
    [InlineData("reference")]
    [InlineData("optimized")]
    public void ACancelledLinearSolveReturnsItsStart(string engine) =>
        Assert.All(Enum.GetValues<LinearMethod>(), method =>
        {
            LinearSolution solution = Engines
                .Named(engine)
                .LinearSystems.Solve(
                    Poisson,
                    [.. Enumerable.Repeat(1.0, Size)],
                    new LinearOptions { Method = method },
                    new CancellationToken(canceled: true)
                );
            Assert.Equal((SolveStatus.Cancelled, 1), (solution.Status, solution.Residual));
        });
}
