using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// A region that can rule out whole boxes, as a formula can. A search halves what is not ruled out until it meets a
/// point of the region, so it finds a wall or a piece however thin that is.
/// </summary>
internal sealed class EnclosedShape(Region region, IEnclosure enclosure, Grid grid) : Shape(region, grid)
{
    /// <summary>Along one axis. By then a piece is a single double.</summary>
    private const int MostHalvings = 64;

    /// <summary>
    /// Along the region's edge the pieces would double at each halving, so only this many are pursued.
    /// </summary>
    private const int MostPieces = 16;

    public override bool MayMeet(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        Span<double> low = stackalloc double[from.Length];
        Span<double> high = stackalloc double[from.Length];
        for (int k = 0; k < from.Length; k++)
        {
            Axis axis = Grid.Axes[k];
            low[k] = Math.Min(from[k], to[k]);
            high[k] = Math.Max(from[k], to[k]);
            if (axis.Periodic)
            {
                double period = axis.To - axis.From;
                double shift = period * Math.Floor((low[k] - axis.From) / period);
                bool spansSeam = high[k] - shift >= axis.To;
                low[k] = spansSeam ? axis.From : low[k] - shift;
                high[k] = spansSeam ? axis.To : high[k] - shift;
            }
        }

        return enclosure.MayMeet(low, high);
    }

    public override double[]? Between(ReadOnlySpan<double> from, ReadOnlySpan<double> to, int samplesPerCell) =>
        MayMeet(from, to) ? Search(new Piece([.. from], [.. to]), MostHalvings, HalvesOfSegment) : null;

    public override List<double[]> PointsAwayFrom(Func<int, bool> standsForIt, CancellationToken cancellation)
    {
        List<double[]> points = [];
        var blocks = new Stack<Block>();
        blocks.Push(new Block(new int[Grid.Dimension], [.. Grid.Axes.Select(axis => axis.Nodes - 1)]));
        while (blocks.TryPop(out Block? block))
        {
            cancellation.ThrowIfCancellationRequested();
            Piece piece = Around(block);
            if (!MayMeet(piece.From, piece.To) || IsStoodFor(piece, standsForIt))
            {
                continue;
            }

            int widest = block.WidestAxis();
            if (block.First[widest] < block.Last[widest])
            {
                int middle = (block.First[widest] + block.Last[widest]) / 2;
                blocks.Push(block with { First = With(block.First, widest, middle + 1) });
                blocks.Push(block with { Last = With(block.Last, widest, middle) });
            }
            else if (!standsForIt(Grid.Nearest(Middle(piece))))
            {
                double[]? point = Search(piece, MostHalvings * Grid.Dimension, HalvesOfBox);
                if (point is not null)
                {
                    points.Add(point);
                }
            }
        }

        return points;
    }

    private static T[] With<T>(T[] entries, int index, T entry)
    {
        T[] changed = [.. entries];
        changed[index] = entry;
        return changed;
    }

    private static Piece[] HalvesOfSegment(Piece piece, double[] middle, int halvings)
    {
        bool isIndivisible = middle.SequenceEqual(piece.From) || middle.SequenceEqual(piece.To);
        if (isIndivisible)
        {
            return [];
        }

        return [new Piece(piece.From, middle), new Piece(middle, piece.To)];
    }

    /// <summary>The axes take turns. The halves share no double, so that they end as single points.</summary>
    private static Piece[] HalvesOfBox(Piece piece, double[] middle, int halvings)
    {
        int k = halvings % middle.Length;
        if (piece.From[k] == piece.To[k])
        {
            return [piece];
        }

        double cut = Math.Min(middle[k], Math.BitDecrement(piece.To[k]));
        var lower = new Piece(piece.From, With(piece.To, k, cut));
        var upper = new Piece(With(piece.From, k, Math.BitIncrement(cut)), piece.To);
        return [lower, upper];
    }

    /// <summary>A block that the region fills has no piece of its own.</summary>
    private bool IsStoodFor(Piece piece, Func<int, bool> standsForIt) =>
        enclosure.Fills(piece.From, piece.To) && standsForIt(Grid.Nearest(Middle(piece)));

    /// <summary>
    /// A point of the region in a piece, or null: tries the middle, then the halves that may meet it.
    /// </summary>
    private double[]? Search(Piece whole, int mostHalvings, Func<Piece, double[], int, Piece[]> halves)
    {
        List<Piece> pieces = [whole];
        for (int halvings = 0; halvings < mostHalvings && pieces.Count > 0; halvings++)
        {
            List<Piece> smaller = [];
            int stride = ((pieces.Count - 1) / MostPieces) + 1;
            for (int i = 0; i < pieces.Count; i += stride)
            {
                double[] middle = Middle(pieces[i]);
                if (Contains(middle))
                {
                    return middle;
                }

                smaller.AddRange(halves(pieces[i], middle, halvings).Where(half => MayMeet(half.From, half.To)));
            }

            pieces = smaller;
        }

        return null;
    }

    /// <summary>
    /// Halving would take a thousand steps to arrive at 0, so a coordinate that has come close is put there.
    /// </summary>
    private double[] Middle(Piece piece)
    {
        double[] middle = new double[piece.From.Length];
        for (int k = 0; k < middle.Length; k++)
        {
            bool spansZero = piece.From[k] * piece.To[k] <= 0;
            bool isNarrow = Math.Abs(piece.To[k] - piece.From[k]) < Box.Snap * Grid.Axes[k].Step;
            middle[k] = spansZero && isNarrow ? 0 : (piece.From[k] + piece.To[k]) / 2;
        }

        return middle;
    }

    /// <summary>The points whose nearest node is in the block.</summary>
    private Piece Around(Block block)
    {
        var piece = new Piece(new double[Grid.Dimension], new double[Grid.Dimension]);
        for (int k = 0; k < Grid.Dimension; k++)
        {
            Axis axis = Grid.Axes[k];
            double low = axis[block.First[k]] - (axis.Step / 2);
            double high = axis[block.Last[k]] + (axis.Step / 2);
            piece.From[k] = axis.Periodic ? low : Math.Max(low, axis.From);
            piece.To[k] = axis.Periodic ? high : Math.Min(high, axis.To);
        }

        return piece;
    }

    /// <summary>A segment by its ends, or a box by its least and greatest corners.</summary>
    private sealed record Piece(double[] From, double[] To);

    /// <summary>The nodes between two indices along each axis, both included.</summary>
    private sealed record Block(int[] First, int[] Last)
    {
        public int WidestAxis() => Enumerable.Range(0, First.Length).MaxBy(k => Last[k] - First[k]);
    }
}
