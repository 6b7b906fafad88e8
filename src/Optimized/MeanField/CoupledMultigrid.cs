using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Approximates J⁻¹r, where Reference's <c>Newton.Step</c> factors J, by a W-cycle that coarsens in space alone. Its
/// smoother keeps the coupling of u and m, so it works where policy iteration, which drops that coupling, diverges.
/// </summary>
internal sealed class CoupledMultigrid
{
    /// <summary>
    /// A W-cycle visits each coarser level twice. Once does for the coarsest, which is solved exactly.
    /// </summary>
    private const int VisitsPerCycle = 2;

    private readonly Scheme scheme;

    /// <summary>From the finest to the coarsest.</summary>
    private readonly List<Level> levels = [];

    /// <summary>From each level to the next coarser one.</summary>
    private readonly List<Transfer> transfers = [];

    private readonly DenseLu coarsestFactors = new();

    public CoupledMultigrid(Scheme scheme)
    {
        this.scheme = scheme;
        int mostCoarsestNodes = scheme.IsErgodic ? Thresholds.MostDenseNodes : 1;
        Level level = AddLevel(scheme.Torus);
        while (level.Torus.Count > mostCoarsestNodes)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            (Torus coarse, int[] parents) = level.Torus.Coarsen();
            level = AddLevel(coarse);
            transfers.Add(new Transfer(parents, CoarseResidual: level.NewState(), Correction: level.NewState()));
        }
    }

    private int CoarsestDepth => transfers.Count;

    public void Load(Jacobian jacobian)
    {
        LevelCoefficients.FromJacobian(scheme, jacobian, levels[0]);
        for (int depth = 0; depth < CoarsestDepth; depth++)
        {
            LevelCoefficients.FromFinerLevel(scheme, levels[depth], transfers[depth].Parents, levels[depth + 1]);
        }

        scheme.Workers.Each(levels.Count, (_, depth) => levels[depth].Factor());
        if (scheme.IsErgodic)
        {
            FactorCoarsest();
        }
    }

    /// <summary>x ← about J⁻¹r.</summary>
    /// <param name="r">The right side.</param>
    /// <param name="x">Is overwritten. In the ergodic game its u has the mean 0, and its m has no mass.</param>
    /// <param name="state">Where J was taken. The mass is removed from x as a multiple of this density.</param>
    public void Apply(State r, State x, State state)
    {
        Array.Clear(x.All);
        Cycle(depth: 0, r, x);
        if (scheme.IsErgodic)
        {
            x.CentreValues();
            double multiple = -Vectors.Sum(x.M) / Vectors.Sum(state.M);
            TensorPrimitives.MultiplyAdd(state.M, multiple, x.M, x.M);
        }
    }

    /// <summary>Adds to each node the correction of its parent.</summary>
    [MethodImpl(Kernel.Inline)]
    private static void AddCorrection(Transfer transfer, State unknowns)
    {
        int[] parents = transfer.Parents;
        double[] x = unknowns.All;
        double[] correction = transfer.Correction.All;
        int timeSteps = unknowns.TimeSteps;
        int densityStart = unknowns.Entries;
        int coarseDensityStart = transfer.Correction.Entries;
        for (int node = 0; node < parents.Length; node++)
        {
            int start = node * timeSteps;
            int parentStart = parents[node] * timeSteps;
            for (int t = 0; t < timeSteps; t++)
            {
                x.At(start + t) += correction.At(parentStart + t);
                x.At(densityStart + start + t) += correction.At(coarseDensityStart + parentStart + t);
            }
        }

        unknowns.Lambda += transfer.Correction.Lambda;
    }

    private Level AddLevel(Torus torus)
    {
        var level = new Level(torus, scheme.TimeSteps, scheme.InverseTimeStep, scheme.Workers.Cancellation);
        levels.Add(level);
        return level;
    }

    [MethodImpl(Kernel.Hot)]
    private void Cycle(int depth, State b, State x)
    {
        if (depth == CoarsestDepth)
        {
            SolveCoarsest(b, x);
            return;
        }

        Level level = levels[depth];
        Transfer transfer = transfers[depth];
        level.Relax(b, x, Level.Sweep.Forward);
        level.RestrictResidual(b, x, transfer.Parents, transfer.CoarseResidual);

        Array.Clear(transfer.Correction.All);
        int visits = depth + 1 == CoarsestDepth ? 1 : VisitsPerCycle;
        for (int visit = 0; visit < visits; visit++)
        {
            Cycle(depth + 1, transfer.CoarseResidual, transfer.Correction);
        }

        AddCorrection(transfer, x);
        level.Relax(b, x, Level.Sweep.Backward);
    }

    [MethodImpl(Kernel.Inline)]
    private void SolveCoarsest(State b, State x)
    {
        if (scheme.IsErgodic)
        {
            coarsestFactors.Solve(b.All, x.All);
        }
        else
        {
            // The level is a single node.
            levels[CoarsestDepth].Relax(b, x, Level.Sweep.Forward);
        }
    }

    private void FactorCoarsest()
    {
        Level level = levels[CoarsestDepth];
        State zero = level.NewState();
        State negatedUnit = level.NewState();
        State column = level.NewState();
        int[] ownNode = [.. Enumerable.Range(0, level.Torus.Count)];
        int size = column.All.Length;
        double[] matrix = new double[size * size];

        // Column j of the matrix is the residual of −eⱼ for the right side 0.
        for (int j = 0; j < size; j++)
        {
            negatedUnit.All[j] = -1;
            level.RestrictResidual(zero, negatedUnit, ownNode, column);
            negatedUnit.All[j] = 0;
            for (int i = 0; i < size; i++)
            {
                matrix[(i * size) + j] = column.All[i];
            }
        }

        // u is free to take a constant. The Fokker–Planck rows sum to 0, so adding a multiple of u at node 0 to the
        // first of them fixes that constant. The multiple has the entry's own sign, so that nothing cancels.
        int firstFokkerPlanckRow = column.Entries;
        ref double byFirstValue = ref matrix[firstFokkerPlanckRow * size];
        double multiple = level.Diffusion.Max();
        byFirstValue += byFirstValue < 0 ? -multiple : multiple;
        coarsestFactors.Factor(matrix, size);
    }

    /// <summary>The coarse node of each fine node, and the work vectors of the coarser level.</summary>
    private sealed record Transfer(int[] Parents, State CoarseResidual, State Correction);
}
