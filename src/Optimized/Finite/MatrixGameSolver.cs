using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Solves one matrix at a time, with no basis to start from. Each thread keeps a <see cref="MatrixGameKernel"/>.
/// </summary>
internal sealed class MatrixGameSolver : IMatrixGameSolver
{
    [ThreadStatic]
    private static MatrixGameKernel? kernel;

    public MatrixGameSolution Solve(double[,] payoff)
    {
        MatrixGameSolution.CheckPayoff(payoff);
        int m = payoff.GetLength(0);
        int n = payoff.GetLength(1);
        double[] x = new double[m];
        double[] y = new double[n];
        Span<byte> basis = m + n <= Thresholds.MostActionsOnStack ? stackalloc byte[m + n] : new byte[m + n];

        kernel ??= new MatrixGameKernel(CancellationToken.None);
        Stage stage = kernel.Solve(new MatrixGame(RowByRow(payoff), x, y, basis[..m], basis[m..]));
        return new MatrixGameSolution(
            stage.Value,
            ImmutableCollectionsMarshal.AsImmutableArray(x),
            ImmutableCollectionsMarshal.AsImmutableArray(y)
        );
    }

    /// <summary>The matrix's own memory, not a copy.</summary>
    private static ReadOnlySpan<double> RowByRow(double[,] matrix)
    {
        ref byte first = ref MemoryMarshal.GetArrayDataReference(matrix);
        return MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<byte, double>(ref first), matrix.Length);
    }
}
