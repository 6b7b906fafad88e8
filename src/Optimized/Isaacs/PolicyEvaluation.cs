using System.Runtime.CompilerServices;
using StochasticGames.Linear;
using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Equals Reference's <c>PolicyEvaluation</c>: the linear system (19) of a policy, solved for the correction to v. Its
/// unknowns are the inner nodes where play goes on, and its rows are assembled in parallel.
/// </summary>
internal sealed class PolicyEvaluation(Approximation current, Policy policy)
{
    /// <summary>The number of a node whose value is given.</summary>
    private const int NoUnknown = -1;

    /// <summary>Every solve gains at least a digit, however small its residual already is.</summary>
    private const double LeastReduction = 0.1;

    /// <summary>The duration only scales an estimate, so three digits are plenty.</summary>
    private const double DurationTolerance = 1e-3;

    /// <summary>With a larger residual in A·x = 1, x says nothing of the duration.</summary>
    private const double LargestDurationResidual = 0.5;

    /// <summary>
    /// A node that nothing forces out is discounted by this share of its rates, so that a policy that never ends has a
    /// large value and not none.
    /// </summary>
    internal const double SlightDiscount = 1e-10;

    /// <summary>In the units of <see cref="Workers"/>.</summary>
    private const long WorkPerRow = 32;

    /// <summary>Each node's place among the unknowns.</summary>
    private readonly int[] number = new int[current.Grid.Count];

    /// <summary>The entries for a node and its neighbours along the axes.</summary>
    private int AxisEntries => (2 * current.Grid.Dimension) + 1;

    private int LongestRow { get; } =
        (2 * current.Grid.Dimension) + 1 + (2 * current.Problem.Pairs.Length) + Regimes.Slots(current.Grid);

    /// <summary>Corrects v until the root mean square residual is below the target.</summary>
    /// <returns>The cycles taken.</returns>
    public int Solve(LinearOptions method, double target)
    {
        SettleStoppedNodes();
        LinearSystem system = Assemble();
        double norm = Vectors.Norm(system.Residual);
        if (norm == 0)
        {
            return 0;
        }

        // Scaled, so that the squares neither overflow nor underflow.
        double length = norm * Math.Sqrt(system.Residual.Sum(entry => entry / norm * (entry / norm)));
        double reduction = Math.Min(LeastReduction, target * Math.Sqrt(current.Lines.InnerCount) / length);
        return AddCorrection(system, method with { Tolerance = reduction });
    }

    /// <summary>The same solve, without the residuals that are negligible at their nodes.</summary>
    public void Correct(LinearOptions method, Func<int, double> negligible)
    {
        SettleStoppedNodes();
        LinearSystem system = Assemble();
        for (int k = 0; k < system.Nodes.Length; k++)
        {
            if (Math.Abs(system.Residual[k]) <= negligible(system.Nodes[k]))
            {
                system.Residual[k] = 0;
            }
        }

        AddCorrection(system, method);
    }

    /// <summary>‖A⁻¹1‖∞: how many times a residual is collected before play ends.</summary>
    public double Duration()
    {
        LinearSystem system = Assemble();
        if (system.Nodes.Length == 0)
        {
            return 1;
        }

        double[] ones = system.Residual;
        Array.Fill(ones, 1);
        LinearSolution steps = Solve(system.Matrix, ones, new LinearOptions { Tolerance = DurationTolerance });
        bool isSolved = steps.Residual < LargestDurationResidual;
        return isSolved ? Math.Max(1, Vectors.Norm(steps.Values.AsSpan())) : double.PositiveInfinity;
    }

    private int AddCorrection(LinearSystem system, LinearOptions method)
    {
        LinearSolution correction = Solve(system.Matrix, system.Residual, method);
        for (int k = 0; k < system.Nodes.Length; k++)
        {
            current.V[system.Nodes[k]] += correction.Values[k];
        }

        return correction.Iterations;
    }

    /// <summary>Elimination takes over if multigrid stalls.</summary>
    private LinearSolution Solve(CsrMatrix matrix, double[] right, LinearOptions method)
    {
        CancellationToken cancellation = current.Workers.Cancellation;
        LinearSolution solution = LinearSolver.Solve(matrix, [.. right], method, current.Workers, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (solution.Status == SolveStatus.Stalled && method.Method != LinearMethod.SparseLu)
        {
            return Solve(matrix, right, method with { Method = LinearMethod.SparseLu });
        }

        return solution;
    }

    /// <summary>Sets v to the payment wherever a player stops.</summary>
    [MethodImpl(Kernel.Hot)]
    private void SettleStoppedNodes()
    {
        if (!current.CanStop)
        {
            return;
        }

        Stopper[] stops = policy.Stops;
        foreach (int origin in current.Lines.Origins)
        {
            current.Workers.Cancellation.ThrowIfCancellationRequested();
            for (int node = origin + current.Lines.First; node < origin + current.Lines.End; node++)
            {
                if (stops[node] != Stopper.Nobody)
                {
                    current.V[node] = stops[node] == Stopper.Min ? current.MinStop[node] : current.MaxStop[node];
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private int[] NumberUnknowns()
    {
        Array.Fill(number, NoUnknown);
        Stopper[] stops = policy.Stops;
        List<int> unknowns = new(current.Lines.InnerCount);
        foreach (int origin in current.Lines.Origins)
        {
            current.Workers.Cancellation.ThrowIfCancellationRequested();
            for (int node = origin + current.Lines.First; node < origin + current.Lines.End; node++)
            {
                if (stops[node] == Stopper.Nobody)
                {
                    number[node] = unknowns.Count;
                    unknowns.Add(node);
                }
            }
        }

        return [.. unknowns];
    }

    private LinearSystem Assemble()
    {
        int[] nodes = NumberUnknowns();
        double[] residual = new double[nodes.Length];
        var matrix = CsrMatrix.Assemble(
            nodes.Length,
            WorkPerRow * nodes.Length,
            checked(LongestRow * nodes.Length),
            current.Workers,
            (_, first, end, rows) => AddRows(nodes.AsSpan(first..end), residual.AsSpan(first..end), rows)
        );
        return new LinearSystem(nodes, matrix, residual);
    }

    [MethodImpl(Kernel.Hot)]
    private void AddRows(ReadOnlySpan<int> nodes, Span<double> residual, RowBuffer rows)
    {
        var game = new NodeGame(current);
        int length = current.Lines.Length;
        Span<int> columns = new int[LongestRow];
        Span<double> entries = new double[LongestRow];
        bool isInOrder = current.Lines.IsEnclosed && LongestRow == AxisEntries;
        int nextLine = 0;
        for (int row = 0; row < nodes.Length; row++)
        {
            int node = nodes[row];
            if (node >= nextLine)
            {
                int origin = node - (node % length);
                game.EnterLine(origin);
                nextLine = origin + length;
            }

            game.Enter(node);
            residual[row] = current.Scale * game.Equation(policy.At(node));
            WriteRow(game, node, columns, entries);
            int count = ScaleAndCompact(columns, entries);
            if (!isInOrder)
            {
                count = SortAndMerge(columns[..count], entries[..count]);
            }

            entries[..count].CopyTo(rows.AddRow(columns[..count]));
        }
    }

    /// <summary>Sorts a row by column. At an end two jumps may lead to one node, and their entries are added.</summary>
    /// <returns>How many entries are left.</returns>
    [MethodImpl(Kernel.Hot)]
    private static int SortAndMerge(Span<int> columns, Span<double> entries)
    {
        columns.Sort(entries);
        int count = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            if (count > 0 && columns[k] == columns[count - 1])
            {
                entries[count - 1] += entries[k];
                continue;
            }

            columns[count] = columns[k];
            entries[count] = entries[k];
            count++;
        }

        return count;
    }

    /// <summary>A row of −L_h: the lower neighbours, the node, the upper ones, the diagonals and the regimes.</summary>
    [MethodImpl(Kernel.Inline)]
    private void WriteRow(NodeGame game, int node, Span<int> columns, Span<double> entries)
    {
        int d = current.Grid.Dimension;
        double total = game.DiscountRate;
        bool diffuses = false;
        for (int k = 0; k < d; k++)
        {
            (double down, double up) = game.Rates(k);
            columns[k] = number[node + game.Below[k]];
            entries[k] = -down;
            columns[(2 * d) - k] = number[node + game.Above[k]];
            entries[(2 * d) - k] = -up;
            total = total + down + up;
            diffuses |= Math.Min(down, up) > 0;
        }

        if (LongestRow > AxisEntries)
        {
            total += WriteOtherJumps(game, node, columns[AxisEntries..], entries[AxisEntries..]);
        }

        bool isForcedOut = game.DiscountRate > 0 || (diffuses && current.Lines.IsEnclosed);
        columns[d] = number[node];
        entries[d] = isForcedOut ? total : total + (SlightDiscount * Math.Max(total, 1 / current.Grid.Step));
    }

    /// <returns>The sum of their rates.</returns>
    [MethodImpl(Kernel.Hot)]
    private double WriteOtherJumps(NodeGame game, int node, Span<int> columns, Span<double> entries)
    {
        int pairs = current.Problem.Pairs.Length;
        double total = 0;
        for (int p = 0; p < pairs; p++)
        {
            (int one, int other) = game.DiagonalOffsets(p);
            double rate = Math.Abs(game.DiagonalRate(p));
            columns[2 * p] = number[node + one];
            columns[(2 * p) + 1] = number[node + other];
            entries.Slice(2 * p, 2).Fill(-rate);
            total += 2 * rate;
        }

        if (game.Regimes is not { } regimes)
        {
            return total;
        }

        for (int slot = 0; slot < regimes.Rates.Length; slot++)
        {
            columns[(2 * pairs) + slot] = number[node + regimes.Offsets[slot]];
            entries[(2 * pairs) + slot] = -regimes.Rates[slot];
        }

        return total + regimes.TotalRate;
    }

    /// <summary>Scales a row, and drops its zeros and the columns of nodes whose value is given.</summary>
    /// <returns>How many entries are left.</returns>
    [MethodImpl(Kernel.Inline)]
    private int ScaleAndCompact(Span<int> columns, Span<double> entries)
    {
        int count = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            double entry = current.Scale * entries[k];
            if (columns[k] != NoUnknown && entry != 0)
            {
                columns[count] = columns[k];
                entries[count] = entry;
                count++;
            }
        }

        return count;
    }

    /// <param name="Nodes">The node of each unknown.</param>
    /// <param name="Matrix">A = −h²L_h.</param>
    /// <param name="Residual">h²(L_h v + r).</param>
    private sealed record LinearSystem(int[] Nodes, CsrMatrix Matrix, double[] Residual);
}
