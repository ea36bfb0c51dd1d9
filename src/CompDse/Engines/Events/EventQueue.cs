using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>The pending events, in a binary heap over a buffer that the caller has made large enough.</summary>
internal struct EventQueue(Moment[] heap)
{
    private int _count;

    /// <summary>The earliest event, or <see cref="Moment.Never"/> if the queue is empty.</summary>
    public readonly Moment First => _count == 0 ? Moment.Never : heap[0];

    /// <summary>The heap's buffer, which <see cref="MakeRoom"/> may have replaced with a larger one.</summary>
    public readonly Moment[] Buffer => heap;

    public void Clear() => _count = 0;

    /// <summary>Grows the buffer, for a caller that cannot know in advance how many events there will be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MakeRoom(int events = 1)
    {
        if (_count + events >= heap.Length)
            ReusedBuffer.EnsureLength(ref heap, _count + events + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Moment moment)
    {
        var hole = _count;
        _count++;
        SiftUp(hole, moment);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Moment TakeFirst()
    {
        var entries = heap;
        var first = entries[0];
        var count = _count - 1;
        _count = count;

        // The hole at the root sinks to a leaf before the last entry fills it, which saves a comparison on each level.
        var hole = 0;
        var child = 1;
        while (child < count)
        {
            // The operator & avoids a branch that the processor could not predict.
            var isRightEarlier = entries[child + 1].IsBefore(entries[child]) & (child + 1 < count);
            child += isRightEarlier ? 1 : 0;
            entries[hole] = entries[child];
            hole = child;
            child = (2 * hole) + 1;
        }

        SiftUp(hole, entries[count]);
        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void SiftUp(int hole, Moment moment)
    {
        var entries = heap;
        while (hole > 0 && moment.IsBefore(entries[ParentOf(hole)]))
        {
            entries[hole] = entries[ParentOf(hole)];
            hole = ParentOf(hole);
        }

        entries[hole] = moment;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ParentOf(int node) => (node - 1) >> 1;
}
