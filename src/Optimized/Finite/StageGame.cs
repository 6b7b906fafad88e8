using System.Runtime.CompilerServices;
using StochasticGames.Finite;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Builds and solves the one-step game of one state at a time: the matrix q = r + β Σ p v of Ohno and Zdrzałka's (1).
/// It equals Reference's <c>StageGame</c>, and is fast because it reads the model's flat arrays in order and allocates
/// nothing. Each thread has its own, for the scratch space.
/// </summary>
internal sealed class StageGame(MarkovGame game, CancellationToken cancellation)
{
    /// <summary>
    /// The scattered reads of v starve the processor's own prefetcher, so the model is asked for this many transitions
    /// ahead.
    /// </summary>
    private const int TransitionsAhead = 256;

    private const int DoublesPerCacheLine = 8;

    /// <summary>Keeps the scratch of two threads off one cache line.</summary>
    private const int Padding = 2 * DoublesPerCacheLine;

    // The directions in which a player can choose.
    private const double Greatest = 1;
    private const double Least = -1;

    private readonly int[] rowStart = game.Layout.RowStart;
    private readonly int[] outcomeStart = game.Layout.OutcomeStart;
    private readonly int[] transitionStart = game.Layout.TransitionStart;
    private readonly int[] successors = game.Layout.Successors;
    private readonly double[] rewards = game.Layout.Rewards;
    private readonly double[] probabilities = game.Layout.Probabilities;
    private readonly double discount = game.Discount;

    /// <summary>Null if the players move in turns.</summary>
    private readonly int[]? columnStart = game.Layout.ColumnStart;

    /// <summary>Payoffs are held times this sign, so that the first player always maximizes.</summary>
    private readonly double sign = game.FirstPlayer.Sign();

    private readonly double[] scratch = new double[game.Layout.Extremes.MostOutcomes + Padding];
    private readonly MatrixGameKernel matrices = new(cancellation);

    /// <summary>
    /// The outcome that the last <see cref="Solve"/> chose, if the moves are in turns or one player has no choice.
    /// </summary>
    public int Outcome { get; private set; }

    /// <summary>
    /// Equals (Uv)(state), and writes the saddle strategies into <paramref name="profile"/>. An empty v stands for 0,
    /// and spares reading the transitions.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public Stage Solve(int state, ReadOnlySpan<double> v, Profile profile, byte[] rowBasis, byte[] columnBasis)
    {
        int firstRow = rowStart.At(state);
        int rows = rowStart.At(state + 1) - firstRow;
        int firstOutcome = outcomeStart.At(firstRow);
        int outcomes = outcomeStart.At(firstRow + rows) - firstOutcome;
        Span<double> q = scratch.AsSpan(0, outcomes);
        Span<double> x = profile.First.AsSpan(firstRow, rows);
        WritePayoffs(firstOutcome, v, q);
        if (columnStart is null)
        {
            Span<double> replies = profile.Second.AsSpan(firstOutcome, outcomes);
            return Stage.Pure(sign * SolveInTurns(firstRow, q, x, replies));
        }

        int firstColumn = columnStart.At(state);
        int columns = columnStart.At(state + 1) - firstColumn;
        Span<double> y = profile.Second.AsSpan(firstColumn, columns);
        if (rows == 1 || columns == 1)
        {
            return Stage.Pure(SolveOneSided(firstOutcome, q, x, y));
        }

        return matrices.Solve(
            new MatrixGame(q, x, y, rowBasis.AsSpan(firstRow, rows), columnBasis.AsSpan(firstColumn, columns))
        );
    }

    /// <summary>
    /// The two sides of Kushner's (1.1) in a state with simultaneous moves: max-min and min-max over pure actions.
    /// </summary>
    public (double MaxMin, double MinMax) PureValues(int state, ReadOnlySpan<double> v)
    {
        int firstRow = rowStart[state];
        int rows = game.Layout.RowsIn(state);
        int columns = game.Layout.OutcomesIn(firstRow);
        Span<double> q = scratch.AsSpan(0, rows * columns);
        WritePayoffs(outcomeStart[firstRow], v, q);

        // Of x and y, only the lengths are read.
        var matrix = new MatrixGame(q, x: q[..rows], y: q[..columns], rowBasis: [], columnBasis: []);
        return (matrix.Maximin().Value, matrix.Minimax().Value);
    }

    /// <summary>
    /// The payoff when the first player is held to its weights: U_f v or U_g v in one state. The second player's best
    /// reply replaces its weights. Rows that are not played are not read.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public double AgainstFirst(int state, ReadOnlySpan<double> v, Profile profile)
    {
        if (columnStart is null)
        {
            return sign * BestRepliesToSeenRows(state, v, profile);
        }

        int firstRow = rowStart.At(state);
        Span<double> columns = scratch.AsSpan(0, outcomeStart.At(firstRow + 1) - outcomeStart.At(firstRow));
        columns.Clear();
        for (int row = firstRow; row < rowStart.At(state + 1); row++)
        {
            double weight = profile.First.At(row);
            if (weight > 0)
            {
                int firstOutcome = outcomeStart.At(row);
                for (int j = 0; j < columns.Length; j++)
                {
                    columns.At(j) += weight * Payoff(firstOutcome + j, v);
                }
            }
        }

        Span<double> y = profile.Second.AsSpan(columnStart.At(state), columns.Length);
        return sign * Choose(columns, Least, y, out _);
    }

    /// <summary>
    /// The payoff when the second player is held to its weights. The first player's best action replaces its weights.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public double AgainstSecond(int state, ReadOnlySpan<double> v, Profile profile)
    {
        int firstRow = rowStart.At(state);
        Span<double> rows = scratch.AsSpan(0, rowStart.At(state + 1) - firstRow);
        for (int i = 0; i < rows.Length; i++)
        {
            int firstOutcome = outcomeStart.At(firstRow + i);
            int replies = outcomeStart.At(firstRow + i + 1) - firstOutcome;
            int firstReply = columnStart is null ? firstOutcome : columnStart.At(state);
            double sum = 0;
            for (int j = 0; j < replies; j++)
            {
                double weight = profile.Second.At(firstReply + j);
                if (weight > 0)
                {
                    sum += weight * Payoff(firstOutcome + j, v);
                }
            }

            rows[i] = sum;
        }

        return sign * Choose(rows, Greatest, profile.First.AsSpan(firstRow, rows.Length), out _);
    }

    /// <summary>
    /// The greatest or the least option. The first that attains it gets the weight 1, and the others 0.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private static double Choose(ReadOnlySpan<double> options, double direction, Span<double> weights, out int index)
    {
        int chosen = 0;
        double best = double.NegativeInfinity;
        for (int k = 0; k < options.Length; k++)
        {
            double option = direction * options[k];

            // Equals "if (option > best) chosen = k", without a branch that no processor could predict.
            chosen += (k - chosen) & -Kernel.Indicator(option > best);
            best = double.MaxNative(best, option);
            weights.At(k) = 0;
        }

        weights.At(chosen) = 1;
        index = chosen;
        return direction * best;
    }

    /// <summary>A matrix of one column or one row.</summary>
    [MethodImpl(Kernel.Inline)]
    private double SolveOneSided(int firstOutcome, Span<double> q, Span<double> x, Span<double> y)
    {
        double best;
        int chosen;
        if (y.Length == 1)
        {
            y.At(0) = 1;
            best = Choose(q, Greatest, x, out chosen);
        }
        else
        {
            x.At(0) = 1;
            best = Choose(q, Least, y, out chosen);
        }

        Outcome = firstOutcome + chosen;
        return best;
    }

    /// <summary>Equals max over rows of min over the replies to that row.</summary>
    [MethodImpl(Kernel.Inline)]
    private double SolveInTurns(int firstRow, Span<double> q, Span<double> x, Span<double> replies)
    {
        // Row i's minimum overwrites q[i], which rows 0…i have finished with.
        int first = 0;
        for (int i = 0; i < x.Length; i++)
        {
            int count = outcomeStart.At(firstRow + i + 1) - outcomeStart.At(firstRow + i);
            q.At(i) = Choose(q.Slice(first, count), Least, replies[first..], out _);
            first += count;
        }

        double best = Choose(q[..x.Length], Greatest, x, out int row);
        int firstOutcome = outcomeStart.At(firstRow);
        int played = outcomeStart.At(firstRow + row);
        while (replies.At(played - firstOutcome) == 0)
        {
            played++;
        }

        Outcome = played;
        return best;
    }

    /// <summary>Equals Σ over rows of the row's weight times min over the replies to it.</summary>
    [MethodImpl(Kernel.Inline)]
    private double BestRepliesToSeenRows(int state, ReadOnlySpan<double> v, Profile profile)
    {
        double total = 0;
        for (int row = rowStart.At(state); row < rowStart.At(state + 1); row++)
        {
            double weight = profile.First.At(row);
            if (weight > 0)
            {
                int firstOutcome = outcomeStart.At(row);
                Span<double> q = scratch.AsSpan(0, outcomeStart.At(row + 1) - firstOutcome);
                WritePayoffs(firstOutcome, v, q);
                total += weight * Choose(q, Least, profile.Second.AsSpan(firstOutcome, q.Length), out _);
            }
        }

        return total;
    }

    /// <summary>q[k] ← <see cref="Payoff"/> of outcome firstOutcome + k. An empty v stands for 0.</summary>
    [MethodImpl(Kernel.Inline)]
    private void WritePayoffs(int firstOutcome, ReadOnlySpan<double> v, Span<double> q)
    {
        // As locals, these stay in registers.
        int[] starts = transitionStart;
        int[] to = successors;
        double[] p = probabilities;
        double[] r = rewards;
        double beta = discount;
        double side = sign;
        if (v.IsEmpty)
        {
            // Adding 0 turns a reward of −0 into 0, as the whole formula does.
            for (int k = 0; k < q.Length; k++)
            {
                q[k] = side * (r.At(firstOutcome + k) + 0.0);
            }

            return;
        }

        int start = starts.At(firstOutcome);
        for (int k = 0; k < q.Length; k++)
        {
            int end = starts.At(firstOutcome + k + 1);
            Kernel.Prefetch(p, start + TransitionsAhead);
            Kernel.Prefetch(p, start + TransitionsAhead + DoublesPerCacheLine);
            Kernel.Prefetch(to, start + TransitionsAhead);
            double expected = Kernel.Gather(p, to, start, end, v);
            q[k] = side * double.MultiplyAddEstimate(beta, expected, r.At(firstOutcome + k));
            start = end;
        }
    }

    /// <summary>r + β Σ p v, as the first player sees it.</summary>
    [MethodImpl(Kernel.Inline)]
    private double Payoff(int outcome, ReadOnlySpan<double> v)
    {
        double expected = Kernel.Gather(
            probabilities,
            successors,
            transitionStart.At(outcome),
            transitionStart.At(outcome + 1),
            v
        );
        return sign * double.MultiplyAddEstimate(discount, expected, rewards.At(outcome));
    }
}
