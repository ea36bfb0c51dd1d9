using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>
/// A tournament tree that finds the earliest event in a fixed number of slots. Each slot is a leaf and holds one event
/// or <see cref="Moment.Never"/>, and each inner node holds the earlier of its two children. An update has no branch
/// that depends on the events, so it is faster than a heap, whose branches the processor cannot predict.
/// </summary>
internal readonly ref struct Tournament
{
    /// <summary>The index of the root. The children of node n are the nodes 2n and 2n + 1.</summary>
    private const int Root = 1;

    private readonly ref Moment _nodes;
    private readonly nuint _firstLeaf;

    public Tournament(Moment[] buffer, int slots)
    {
        var nodes = buffer.AsSpan(0, LengthFor(slots));
        nodes.Fill(Moment.Never);
        _nodes = ref MemoryMarshal.GetReference(nodes);
        _firstLeaf = (nuint)nodes.Length / 2;
    }

    /// <summary>The earliest event in any slot.</summary>
    public Moment First => Unsafe.Add(ref _nodes, Root);

    /// <summary>The length of the buffer that a tree with so many slots needs.</summary>
    public static int LengthFor(int slots)
    {
        var leaves = BitOperations.RoundUpToPowerOf2((uint)Math.Max(slots, 2));
        return 2 * (int)leaves;
    }

    /// <summary>Whether a slot still holds an event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(int slot, Moment moment) =>
        Unsafe.Add(ref _nodes, _firstLeaf + (uint)slot).SequenceNumber == moment.SequenceNumber;

    /// <summary>Replaces the event in a slot, and updates the nodes from its leaf to the root.</summary>
    /// <remarks>The slot is not checked.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int slot, Moment moment)
    {
        ref var nodes = ref _nodes;
        var node = _firstLeaf + (uint)slot;
        Unsafe.Add(ref nodes, node) = moment;

        var time = moment.Time;
        var sequenceNumber = (long)moment.SequenceNumber;
        do
        {
            ref var sibling = ref Unsafe.Add(ref nodes, node ^ 1);
            var timeDifference = sibling.Time - time;
            var sequenceDifference = (long)sibling.SequenceNumber - sequenceNumber;

            // This is the comparison of Moment.IsBefore. The mask has all bits set if the sibling is earlier, and
            // adding the masked differences then turns this event into the sibling's.
            var siblingMask = (timeDifference + (sequenceDifference >> 63)) >> 63;
            time += timeDifference & siblingMask;
            sequenceNumber += sequenceDifference & siblingMask;

            node >>= 1;
            Unsafe.Add(ref nodes, node) = new(time, (ulong)sequenceNumber);
        } while (node > Root);
    }
}
