using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Approximates J⁻¹r for <see cref="LogJacobian"/>. The ergodic game's matrix is regular once u and ℓ are given at each
/// peak. Those and λ are the <i>border</i>, and are found from a dense Schur complement.
/// </summary>
internal sealed class LogPreconditioner
{
    private readonly LogJacobian jacobian;
    private readonly WeightedMultigrid interior;

    /// <summary>The places of the border's unknowns, which are also those of its rows.</summary>
    private readonly int[] border = [];

    private readonly DenseLu schurFactors = new();
    private readonly LogState rightSide = new(0);
    private readonly LogState product = new(0);

    public LogPreconditioner(LogEquations equations, LogJacobian jacobian, Effort effort)
    {
        this.jacobian = jacobian;
        Scheme scheme = equations.Scheme;
        int[] peaks = [.. equations.Basins.Select(basin => basin.Peak)];
        bool hasKernel = effort == Effort.FactorsWithKernel;
        BlockMatrix matrix =
            scheme.IsErgodic || hasKernel ? Interior([.. peaks], hasKernel, scheme.Workers) : jacobian.Matrix;
        double mostWork =
            effort == Effort.Multigrid ? Thresholds.MostWorkOfCoarsestFactors.Value : double.PositiveInfinity;
        interior = new WeightedMultigrid(matrix, jacobian.LogWeights, scheme.Torus, mostWork, scheme.Workers);
        if (!scheme.IsErgodic)
        {
            return;
        }

        border = [.. peaks.SelectMany(peak => new[] { 2 * peak, (2 * peak) + 1 }), 2 * scheme.Entries];
        rightSide = new LogState(scheme.Entries);
        product = new LogState(scheme.Entries);
        FactorSchurComplement();
    }

    /// <summary>From the cheapest to the surest.</summary>
    public enum Effort
    {
        Multigrid,
        Factors,
        FactorsWithKernel,
    }

    /// <summary>x ← about J⁻¹r.</summary>
    public void Apply(LogState r, LogState x)
    {
        if (border.Length == 0)
        {
            interior.Solve(r.All, x.All);
            return;
        }

        double[] atBorder = new double[border.Length];
        SolveInterior(r, atBorder, x);
        jacobian.Apply(x, product);
        schurFactors.Solve(Array.ConvertAll(border, row => r.All[row] - product.All[row]), atBorder);
        SolveInterior(r, atBorder, x);
    }

    /// <summary>The Jacobian's matrix, with the rows of the identity at the peaks.</summary>
    private BlockMatrix Interior(HashSet<int> peaks, bool hasKernel, Workers workers)
    {
        BlockMatrix all = jacobian.Matrix;
        var rows = new BlockMatrix(all.Rows);
        for (int entry = 0; entry < all.Rows; entry++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            if (peaks.Contains(entry))
            {
                rows.InColumn(entry) = Block.Identity;
                rows.EndRow();
                continue;
            }

            if (hasKernel)
            {
                jacobian.AddKernel(entry, rows);
            }

            for (int place = all.Start[entry]; place < all.Start[entry + 1]; place++)
            {
                rows.InColumn(all.Columns[place]) += all.Blocks[place];
            }

            rows.EndRow();
        }

        return rows;
    }

    private void FactorSchurComplement()
    {
        int size = border.Length;
        double[] schur = new double[size * size];
        var zero = new LogState(product.Entries);
        var response = new LogState(product.Entries);
        for (int j = 0; j < size; j++)
        {
            double[] unit = new double[size];
            unit[j] = 1;
            SolveInterior(zero, unit, response);
            jacobian.Apply(response, product);
            for (int i = 0; i < size; i++)
            {
                schur[(i * size) + j] = product.All[border[i]];
            }
        }

        schurFactors.Factor(schur, size);
    }

    /// <summary>Solves all rows but the border's, for given unknowns there.</summary>
    private void SolveInterior(LogState r, double[] atBorder, LogState x)
    {
        double lambda = atBorder[^1];
        r.All.CopyTo(rightSide.All, 0);
        for (int entry = 0; entry < r.Entries; entry++)
        {
            rightSide.U(entry) -= jacobian.HjbScales[entry] * lambda;
        }

        for (int k = 0; k < border.Length; k++)
        {
            rightSide.All[border[k]] = atBorder[k];
        }

        interior.Solve(rightSide.All, x.All);
        x.Lambda = lambda;
    }
}
