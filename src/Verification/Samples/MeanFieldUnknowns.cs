using StochasticGames.MeanField;

namespace StochasticGames.Verification.Samples;

/// <summary>The three parts of the unknowns that <see cref="IMeanFieldSolver"/> lists in one vector.</summary>
/// <param name="U">u₀ … u_(S−1), each node by node.</param>
/// <param name="M">m₁ … m_S.</param>
/// <param name="Lambda">The ergodic constant, or 0 under a horizon.</param>
internal sealed record MeanFieldUnknowns(double[] U, double[] M, double Lambda)
{
    public static MeanFieldUnknowns Of(ReadOnlySpan<double> vector)
    {
        int entries = vector.Length / 2;
        return new MeanFieldUnknowns([.. vector[..entries]], [.. vector.Slice(entries, entries)], vector[^1]);
    }

    /// <summary>Leaves out the data: u at time T and m at time 0.</summary>
    public static MeanFieldUnknowns Of(MeanFieldProblem problem, MeanFieldSolution solution)
    {
        int entries = problem.Slices * problem.Grid.Count;
        return new MeanFieldUnknowns(
            [.. solution.Values.Take(entries)],
            [.. solution.Density.TakeLast(entries)],
            solution.ErgodicConstant ?? 0
        );
    }

    /// <summary>The same u, with m = 0 and λ = 0.</summary>
    public MeanFieldUnknowns ValuesAlone() => new(U, new double[M.Length], Lambda: 0);

    public double[] ToVector() => [.. U, .. M, Lambda];
}
