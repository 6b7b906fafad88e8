using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// The k rows and k columns of a basis: finds the strategies that they determine, and checks them against the whole
/// matrix.
/// </summary>
internal sealed class Support(Grace? grace = null)
{
    /// <summary>Weights whose sum is smaller have lost digits to underflow.</summary>
    private const double LeastWeightSum = 1e-300;

    /// <summary>Weights whose sum is larger are about to overflow.</summary>
    private const double GreatestWeightSum = 1e300;

    private readonly BorderedSystem system = new(grace);
    private int[] rows = [];
    private int[] columns = [];
    private int k;

    /// <summary>Lists the flagged rows and columns. False if there is no basis yet.</summary>
    [MethodImpl(Kernel.Inline)]
    public bool Read(in MatrixGame game)
    {
        if (rows.Length < game.Rows || columns.Length < game.Columns)
        {
            rows = new int[Math.Max(rows.Length, game.Rows)];
            columns = new int[Math.Max(columns.Length, game.Columns)];
        }

        k = ListFlagged(game.RowBasis, rows);
        int columnCount = ListFlagged(game.ColumnBasis, columns);
        return columnCount == k && k > 0;
    }

    /// <summary>
    /// Finds the x and y on the basis against which the opponent is indifferent within the basis. Up to 3×3, closed
    /// forms spare the factorization.
    /// </summary>
    /// <returns>False if the basis is singular.</returns>
    [MethodImpl(Kernel.Hot)]
    public bool Equalize(in MatrixGame game)
    {
        switch (k)
        {
            case 1:
                game.X.At(rows.At(0)) = 1;
                game.Y.At(columns.At(0)) = 1;
                break;
            case 2:
                EqualizeTwo(game);
                break;
            case 3:
                EqualizeThree(game);
                break;
            default:
                system.Solve(game, rows.AsSpan(0, k), columns.AsSpan(0, k));
                break;
        }

        return Normalize(game);
    }

    /// <summary>
    /// Turns the weights on the basis into distributions, with 0 elsewhere. False if they are not numbers.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public bool Normalize(in MatrixGame game) =>
        Normalize(game.X, game.RowBasis, rows) && Normalize(game.Y, game.ColumnBasis, columns);

    /// <summary>
    /// Computes what x earns, min over j of (xA)ⱼ, and what y pays, max over i of (Ay)ᵢ, each with its margin for
    /// rounding. The sums run over the basis only.
    /// </summary>
    /// <returns>
    /// Whether rounding explains the gap: the two meet if each is given twice its margin in its favour.
    /// </returns>
    [MethodImpl(Kernel.Hot)]
    public bool Proves(in MatrixGame game, out Stage stage)
    {
        ReadOnlySpan<double> a = game.Payoff;
        Span<double> x = game.X;
        Span<double> y = game.Y;
        int n = game.Columns;
        int size = k;
        int[] basisRows = rows;
        int[] basisColumns = columns;
        double margin = Stage.Margin(size);

        double value = 0;
        double magnitude = 0;
        double low = double.PositiveInfinity;
        double lenientLow = double.PositiveInfinity;
        for (int j = 0; j < n; j++)
        {
            double earned = 0;
            double absolute = 0;
            for (int t = 0; t < size; t++)
            {
                int i = basisRows.At(t);
                double term = x.At(i) * a.At((i * n) + j);
                earned += term;
                absolute += Math.Abs(term);
            }

            low = double.MinNative(low, earned - (margin * absolute));
            lenientLow = double.MinNative(lenientLow, earned + (2 * margin * absolute));
            value += y.At(j) * earned;
            magnitude += y.At(j) * absolute;
        }

        double high = double.NegativeInfinity;
        double lenientHigh = double.NegativeInfinity;
        for (int i = 0; i < game.Rows; i++)
        {
            double paid = 0;
            double absolute = 0;
            for (int t = 0; t < size; t++)
            {
                int j = basisColumns.At(t);
                double term = y.At(j) * a.At((i * n) + j);
                paid += term;
                absolute += Math.Abs(term);
            }

            high = double.MaxNative(high, paid + (margin * absolute));
            lenientHigh = double.MaxNative(lenientHigh, paid - (2 * margin * absolute));
        }

        stage = new Stage(value, low, high, magnitude);
        return lenientLow >= lenientHigh;
    }

    /// <summary>
    /// Lists the flagged indices and returns their number. To avoid a branch, every index is written, and the next
    /// overwrites it unless it is flagged.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private static int ListFlagged(Span<byte> flags, int[] indices)
    {
        int count = 0;
        for (int i = 0; i < flags.Length; i++)
        {
            indices.At(count) = i;
            count += flags[i];
        }

        return count;
    }

    /// <summary>
    /// Weights on three actions that equalize three replies: the cross product of b and c, the payoffs of the second
    /// and third reply less those of the first. The payoff of an action against a reply is a[action + reply].
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private static Three<double> Cross(ReadOnlySpan<double> a, Three<int> actions, Three<int> replies)
    {
        double b0 = a.At(actions.First + replies.Second) - a.At(actions.First + replies.First);
        double b1 = a.At(actions.Second + replies.Second) - a.At(actions.Second + replies.First);
        double b2 = a.At(actions.Third + replies.Second) - a.At(actions.Third + replies.First);
        double c0 = a.At(actions.First + replies.Third) - a.At(actions.First + replies.First);
        double c1 = a.At(actions.Second + replies.Third) - a.At(actions.Second + replies.First);
        double c2 = a.At(actions.Third + replies.Third) - a.At(actions.Third + replies.First);
        return new Three<double>((b1 * c2) - (b2 * c1), (b2 * c0) - (b0 * c2), (b0 * c1) - (b1 * c0));
    }

    [MethodImpl(Kernel.Inline)]
    private static void Put(Span<double> strategy, Three<int> actions, Three<double> weights)
    {
        strategy.At(actions.First) = weights.First;
        strategy.At(actions.Second) = weights.Second;
        strategy.At(actions.Third) = weights.Third;
    }

    /// <summary>
    /// Equals |weight| if it is flagged and otherwise 0, without a branch. It masks the bits, since a failed attempt
    /// may have left NaN outside the basis, which a product would keep.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private static double KeepIfFlagged(double weight, byte flag)
    {
        long mask = flag * long.MaxValue;
        return BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(weight) & mask);
    }

    [MethodImpl(Kernel.Inline)]
    private void EqualizeTwo(in MatrixGame game)
    {
        int n = game.Columns;
        int i0 = rows.At(0);
        int i1 = rows.At(1);
        int j0 = columns.At(0);
        int j1 = columns.At(1);
        double a00 = game.Payoff.At((i0 * n) + j0);
        double a01 = game.Payoff.At((i0 * n) + j1);
        double a10 = game.Payoff.At((i1 * n) + j0);
        double a11 = game.Payoff.At((i1 * n) + j1);
        game.X.At(i0) = a11 - a10;
        game.X.At(i1) = a00 - a01;
        game.Y.At(j0) = a11 - a01;
        game.Y.At(j1) = a00 - a10;
    }

    [MethodImpl(Kernel.Inline)]
    private void EqualizeThree(in MatrixGame game)
    {
        int n = game.Columns;
        var i = new Three<int>(rows.At(0), rows.At(1), rows.At(2));
        var j = new Three<int>(columns.At(0), columns.At(1), columns.At(2));
        var rowStarts = new Three<int>(i.First * n, i.Second * n, i.Third * n);
        Put(game.X, i, Cross(game.Payoff, actions: rowStarts, replies: j));
        Put(game.Y, j, Cross(game.Payoff, actions: j, replies: rowStarts));
    }

    [MethodImpl(Kernel.Inline)]
    private bool Normalize(Span<double> weights, Span<byte> flags, int[] indices)
    {
        double sum = 0;
        for (int t = 0; t < k; t++)
        {
            sum += weights.At(indices.At(t));
        }

        // The closed forms fix the weights only up to a factor, which may be negative. A weight of the other sign is
        // dropped: either it is rounding, or the proof will fail.
        double sign = Math.CopySign(1, sum);
        double kept = 0;
        for (int t = 0; t < k; t++)
        {
            double weight = double.MaxNative(sign * weights.At(indices.At(t)), 0);
            weights.At(indices.At(t)) = weight;
            kept += weight;
        }

        if (!(double.IsFinite(sum) && kept is > LeastWeightSum and < GreatestWeightSum))
        {
            return false;
        }

        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = KeepIfFlagged(weights[i], flags.At(i)) / kept;
        }

        return true;
    }

    private readonly struct Three<T>(T first, T second, T third)
    {
        public readonly T First = first;
        public readonly T Second = second;
        public readonly T Third = third;
    }
}
