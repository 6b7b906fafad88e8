using System.Runtime.CompilerServices;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Evaluates the dynamics at a point, and packs the feet into a <see cref="FootRow"/>. Each thread has its own.
/// </summary>
internal sealed class FootRowBuilder(Scheme scheme, CancellationToken cancellation)
{
    private readonly int d = scheme.Grid.Dimension;
    private readonly Axis[] axes = [.. scheme.Grid.Axes];
    private readonly double[] cellsPerSpeed = [.. scheme.Grid.Axes.Select(axis => scheme.TimeStep / axis.Step)];
    private readonly double[] rate = new double[scheme.Grid.Dimension];

    /// <summary>For each control and axis, the cells to the far corner.</summary>
    private readonly int[] farCells = new int[scheme.Problem.Controls.Count * scheme.Grid.Dimension];

    /// <summary>For each control and axis.</summary>
    private readonly double[] shares = new double[scheme.Problem.Controls.Count * scheme.Grid.Dimension];

    private readonly int[] groupOf = new int[scheme.Problem.Controls.Count];

    /// <summary>Each group's first control.</summary>
    private readonly List<int> leaders = [];

    /// <summary>Each group's number of controls.</summary>
    private readonly List<int> sizes = [];

    /// <summary>The most cells to a far corner in any row so far.</summary>
    public int Reach { get; private set; } = 1;

    [MethodImpl(Kernel.Hot)]
    public FootRow RowAt(double[] x)
    {
        leaders.Clear();
        sizes.Clear();
        int group = 0;
        for (int control = 0; control < groupOf.Length; control++)
        {
            cancellation.ThrowIfCancellationRequested();
            FindFoot(x, control);

            // Neighbouring controls mostly share a cell, so the search starts at the last group.
            group = GroupOf(control, firstGuess: group);
            groupOf[control] = group;
            sizes[group]++;
        }

        return Pack();
    }

    /// <summary>A step that is longer than the axis goes round it, or is as good as one of that length.</summary>
    [MethodImpl(Kernel.Inline)]
    private static double WithinOneLength(Axis axis, double cells)
    {
        if (Math.Abs(cells) <= axis.Nodes)
        {
            return cells;
        }

        return axis.Periodic ? cells % axis.Nodes : Math.CopySign(axis.Nodes, cells);
    }

    [MethodImpl(Kernel.Inline)]
    private void FindFoot(double[] x, int control)
    {
        scheme.Problem.Rates(x, control, rate);
        for (int k = 0; k < d; k++)
        {
            double cells = WithinOneLength(axes[k], FootTable.Snapped(rate[k] * cellsPerSpeed[k]));
            int far = (int)Math.Max(1, Math.Ceiling(Math.Abs(cells)));
            farCells[(control * d) + k] = cells < 0 ? -far : far;
            shares[(control * d) + k] = Math.Abs(cells) - (far - 1);
            Reach = Math.Max(Reach, far);
        }
    }

    /// <summary>The group of the control's cell, which is opened if it is the first there.</summary>
    [MethodImpl(Kernel.Inline)]
    private int GroupOf(int control, int firstGuess)
    {
        int group = firstGuess;
        for (int tried = 0; tried < leaders.Count; tried++)
        {
            if (farCells.AsSpan(leaders[group] * d, d).SequenceEqual(farCells.AsSpan(control * d, d)))
            {
                return group;
            }

            group = (group + 1) % leaders.Count;
        }

        leaders.Add(control);
        sizes.Add(0);
        return leaders.Count - 1;
    }

    [MethodImpl(Kernel.Hot)]
    private FootRow Pack()
    {
        int slots = 0;
        foreach (int size in sizes)
        {
            slots += FootRow.InWholeBlocks(size);
        }

        int groupsEnd = leaders.Count * FootRow.RecordLength(d);
        var row = new FootRow(new int[groupsEnd + slots], new double[slots * d], groupsEnd);
        int slot = 0;
        for (int g = 0; g < leaders.Count; g++)
        {
            cancellation.ThrowIfCancellationRequested();
            int record = g * FootRow.RecordLength(d);
            row.FirstSlot(record) = slot;
            WriteSlots(row, g, slot);
            slot += FootRow.InWholeBlocks(sizes[g]);
            row.EndSlot(record) = slot;
            WriteCorners(row, record, leaders[g]);
        }

        return row;
    }

    /// <summary>Gives a group's controls their slots, and fills the last block up with the last of them.</summary>
    [MethodImpl(Kernel.Inline)]
    private void WriteSlots(FootRow row, int group, int firstSlot)
    {
        int control = leaders[group];
        int slots = FootRow.InWholeBlocks(sizes[group]);
        for (int member = 0; member < slots; member++)
        {
            if (member > 0 && member < sizes[group])
            {
                do
                {
                    control++;
                } while (groupOf[control] != group);
            }

            row.Control(firstSlot + member) = control;
            for (int k = 0; k < d; k++)
            {
                row.Share(firstSlot + member, k, d) = shares[(control * d) + k];
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void WriteCorners(FootRow row, int record, int leader)
    {
        int[] strides = scheme.Grid.Strides;
        ref int offsets = ref row.Offsets(record, d);
        for (int k = 0; k < d; k++)
        {
            int far = farCells[(leader * d) + k];
            int near = far - Math.Sign(far);
            row.FarCell(record, k) = far;
            for (int c = 0; c < 1 << d; c++)
            {
                Unsafe.Add(ref offsets, c) += (Kernel.HasBit(c, k) ? far : near) * strides[k];
            }
        }
    }
}
