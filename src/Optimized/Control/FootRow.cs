using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// The feet of all controls at a node. Controls that land in the same cell form a <i>group</i>. Each control has a
/// <i>slot</i>, and a group's slots fill whole blocks of <see cref="Lanes"/>. Along each axis, the cell's <i>near</i>
/// corner is the one towards the node, and a foot's <i>share</i> is its part of the way from there to the <i>far</i>
/// one.
/// </summary>
/// <remarks>A group is named by where its record begins in <paramref name="Numbers"/>.</remarks>
/// <param name="Numbers">
/// A record for each group: its first slot, the end of its slots, the cells to its far corner along each axis, and each
/// corner's offset from the node, where bit k of a corner's number says "far along axis k". Then each slot's control.
/// </param>
/// <param name="Shares">For each block of slots, a vector for each axis.</param>
/// <param name="GroupsEnd">Where the records end and the controls begin.</param>
internal readonly record struct FootRow(int[] Numbers, double[] Shares, int GroupsEnd)
{
    /// <summary>The width of a <see cref="Vector256{T}"/> of doubles.</summary>
    public const int Lanes = 4;

    /// <summary>The numbers of a record that come before its cells.</summary>
    private const int Header = 2;

    public static int InWholeBlocks(int slots) => (slots + Lanes - 1) / Lanes * Lanes;

    [MethodImpl(Kernel.Inline)]
    public static int RecordLength(int dimension) => Header + dimension + (1 << dimension);

    [MethodImpl(Kernel.Inline)]
    public ref int FirstSlot(int group) => ref Numbers.At(group);

    [MethodImpl(Kernel.Inline)]
    public ref int EndSlot(int group) => ref Numbers.At(group + 1);

    [MethodImpl(Kernel.Inline)]
    public ref int FarCell(int group, int axis) => ref Numbers.At(group + Header + axis);

    /// <summary>The offset of the group's corner 0, which those of the others follow.</summary>
    [MethodImpl(Kernel.Inline)]
    public ref int Offsets(int group, int dimension) => ref Numbers.At(group + Header + dimension);

    [MethodImpl(Kernel.Inline)]
    public ref int Control(int slot) => ref Numbers.At(GroupsEnd + slot);

    [MethodImpl(Kernel.Inline)]
    public ref double Share(int slot, int axis, int dimension)
    {
        int lane = slot % Lanes;
        return ref Shares[((slot - lane) * dimension) + (axis * Lanes) + lane];
    }
}
