using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static StochasticGames.Optimized.Control.FootRow;
using Block = System.Runtime.Intrinsics.Vector256<double>;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals the two minima of Reference's <c>BackwardSteps.Before</c> at an inner node, if there is no opponent. No
/// control can be refuted then, so all are read, four at a time.
/// </summary>
internal sealed class BlockSearch<TDimension>(FootReader<TDimension> reader, int controls, double beta)
    where TDimension : struct, IDimension
{
    /// <summary>Those of the last <see cref="LeastOvershoot"/>; 0 before the first.</summary>
    private readonly Block[] overshoots = new Block[InWholeBlocks(controls) / Lanes];

    /// <summary>min over a of I[W](foot).</summary>
    [MethodImpl(Kernel.Hot)]
    public double LeastOvershoot(double[] w)
    {
        Block least = Vector256.Create(double.PositiveInfinity);
        for (int block = 0; block < overshoots.Length; block++)
        {
            overshoots[block] = reader.InterpolateBlock(block * Lanes, w);
            least = Vector256.MinNative(least, overshoots[block]);
        }

        return LeastLane(least);
    }

    /// <summary>min of Δt·g + β·I[V](foot), over the controls whose overshoot is within the limit.</summary>
    /// <param name="v">The later values.</param>
    /// <param name="cost">Δt·g, if it is the same for all controls.</param>
    /// <param name="costs">Otherwise that of each; see <see cref="HorizonTables.CostRows"/>.</param>
    /// <param name="limit">Infinite unless <see cref="LeastOvershoot"/> has just been taken at this node.</param>
    /// <param name="choice">A control that attains it.</param>
    [MethodImpl(Kernel.Hot)]
    public double Least(double[] v, double cost, double[]? costs, double limit, out int choice)
    {
        Block record = Vector256.Create(double.PositiveInfinity);
        Block recordBlocks = Block.Zero;
        for (int block = 0; block < overshoots.Length; block++)
        {
            Block own = costs is null ? Vector256.Create(cost) : Vector256.LoadUnsafe(ref costs.At(block * Lanes));
            Block q = Vector256.MultiplyAddEstimate(
                Vector256.Create(beta),
                reader.InterpolateBlock(block * Lanes, v),
                own
            );
            Block wins =
                Vector256.LessThan(q, record) & Vector256.LessThanOrEqual(overshoots[block], Vector256.Create(limit));
            record = Vector256.ConditionalSelect(wins, q, record);
            recordBlocks = Vector256.ConditionalSelect(wins, Vector256.Create((double)block), recordBlocks);
        }

        double least = LeastLane(record);
        int lane = (int)
            uint.TrailingZeroCount(Vector256.Equals(record, Vector256.Create(least)).ExtractMostSignificantBits());
        choice = Math.Min(((int)recordBlocks[lane] * Lanes) + lane, controls - 1);
        return least;
    }

    [MethodImpl(Kernel.Inline)]
    private static double LeastLane(Block lanes)
    {
        Vector128<double> halves = Vector128.MinNative(lanes.GetLower(), lanes.GetUpper());
        return double.MinNative(halves[0], halves[1]);
    }
}
