using StochasticGames.Finite;
using StochasticGames.Reference;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// A user's U among Reference's other operators, so that the laws on U need not be written again for it.
/// </summary>
internal sealed class BellmanKernel(MarkovGame game, Func<double[], double[]> apply) : IGameOperators
{
    private readonly IGameOperators rest = ReferenceEngine.Instance.Operators(game);

    public double[] U(ReadOnlySpan<double> v) => [.. apply([.. v])];

    public double[] L(Strategy f, Strategy g, ReadOnlySpan<double> v) => rest.L(f, g, v);

    public double[] Uf(Strategy f, ReadOnlySpan<double> v) => rest.Uf(f, v);

    public double[] Ug(Strategy g, ReadOnlySpan<double> v) => rest.Ug(g, v);

    public (Strategy F, Strategy G) SaddleStrategies(ReadOnlySpan<double> v) => rest.SaddleStrategies(v);

    public double[] GaussSeidel(ReadOnlySpan<double> v, IReadOnlyList<int>? order = null) => rest.GaussSeidel(v, order);

    public (double[] MaxMin, double[] MinMax) PureValues(ReadOnlySpan<double> v) => rest.PureValues(v);
}
