using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>A V-cycle on a <see cref="Stencil"/>. It stores no matrix, and its set-up costs about one sweep.</summary>
internal sealed class GeometricMultigrid(Stencil fine, Workers workers)
{
    /// <summary>Coarse grids are cheap, so each gets one more sweep after its correction, up to this many.</summary>
    private const int MostSweeps = 4;

    /// <summary>Lets vectors run over a line's end, and keeps two threads' buffers off one cache line.</summary>
    private const int Padding = 64;

    // In the units of Workers, for each node.
    private const long WorkToCoarsen = 16;
    private const long WorkOfResidual = 2;

    private readonly InnerLines lines = fine.Lines;
    private readonly float[]?[] buffers = new float[workers.Count][];
    private bool hasChosenAxes;
    private CoarseGrid? coarse;

    /// <summary>Derives all coarse stencils from the fine one as it is now.</summary>
    public void Coarsen()
    {
        if (!hasChosenAxes)
        {
            coarse = GridTransfer.Choose(fine, workers) is { } transfer
                ? new CoarseGrid(transfer, new GeometricMultigrid(transfer.Coarse, workers))
                : null;
            hasChosenAxes = true;
        }

        if (coarse is not null)
        {
            InnerLines coarseLines = coarse.Transfer.Coarse.Lines;
            workers.For(coarseLines.Count, WorkToCoarsen * coarseLines.NodeCount, (_, first, end) =>
                coarse.Transfer.Rates.Derive(first, end)
            );
            coarse.Multigrid.Coarsen();
        }
    }

    /// <summary>Improves the stencil's x.</summary>
    public void Cycle() => Cycle(sweepsAfter: 1);

    /// <summary>‖b − Ax‖∞, or NaN.</summary>
    public double ResidualNorm() =>
        workers.Reduce(lines.Count, WorkOfResidual * lines.NodeCount, ResidualNorm, Math.Max);

    private void Cycle(int sweepsAfter)
    {
        fine.Smooth();
        if (coarse is not null)
        {
            GridTransfer transfer = coarse.Transfer;
            workers.For(transfer.Coarse.Lines.Count, WorkOfResidual * lines.NodeCount, (worker, first, end) =>
                transfer.Restrict(Buffer(worker), first, end)
            );
            coarse.Multigrid.Cycle(Math.Min(sweepsAfter + 1, MostSweeps));
            workers.For(lines.Count, lines.NodeCount, (worker, first, end) =>
                transfer.Correct(Buffer(worker), first, end)
            );
        }

        for (int sweep = 0; sweep < sweepsAfter; sweep++)
        {
            fine.Smooth();
        }
    }

    [MethodImpl(Kernel.Hot)]
    private float ResidualNorm(int worker, int firstLine, int endLine)
    {
        float[] line = Buffer(worker);
        float norm = 0;
        foreach (int origin in lines.Origins.AsSpan(firstLine..endLine))
        {
            Array.Clear(line);
            fine.AddResidual(origin, weight: 1, line);
            float largest = TensorPrimitives.MaxMagnitude<float>(line.AsSpan(lines.First..lines.End));
            norm = Math.Max(norm, Math.Abs(largest));
        }

        return norm;
    }

    private float[] Buffer(int worker) => buffers[worker] ??= new float[lines.Length + Padding];

    private sealed record CoarseGrid(GridTransfer Transfer, GeometricMultigrid Multigrid);
}
