using StochasticGames.Reference.Multigrid;

namespace StochasticGames.Reference.Control;

/// <summary>
/// The probabilities of arriving by elimination, for a chain that lingers so long that sweeps hardly change them.
/// </summary>
internal static class LingeringChain
{
    /// <summary>
    /// Keeps the system regular where the chain never ends. There the probabilities stay as they are.
    /// </summary>
    private const double SlightDiscount = 1e-10;

    /// <summary>Corrects p so that pᵢ = Σⱼ λᵢⱼ pⱼ at the nodes under way.</summary>
    public static void Settle(
        Option[] policy,
        int[] underWay,
        Func<Option, double> discountOf,
        double[] p,
        CancellationToken cancellation
    )
    {
        List<(int Column, double Value)>[] rows = Matrix.EmptyRows(p.Length);
        for (int i = 0; i < p.Length; i++)
        {
            rows[i].Add((i, 1 + SlightDiscount));
        }

        double[] residual = new double[p.Length];
        foreach (int i in underWay)
        {
            double discount = discountOf(policy[i]);
            residual[i] = (policy[i].Future(p) / discount) - p[i];
            foreach (Corner corner in policy[i].Next)
            {
                rows[i].Add((corner.Node, -corner.Weight / discount));
            }
        }

        double[] correction = new SparseLu(new Matrix(p.Length, rows, cancellation)).Solve(residual);
        foreach (int i in underWay)
        {
            p[i] += correction[i];
        }
    }
}
