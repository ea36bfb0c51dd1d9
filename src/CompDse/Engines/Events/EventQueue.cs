using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// A place in the order of events: by time, and within an instant by the order of scheduling. <paramref name="Ticket"/>
/// has the scheduling's serial number in its upper bits and the event's subject in its lower ones.
/// </summary>
internal readonly record struct Moment(long Time, ulong Ticket)
{
    public const int SubjectBits = 28;

    public int Subject => (int)(Ticket & ((1 << SubjectBits) - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBefore(Moment other) => Time - other.Time + ((long)(Ticket - other.Ticket) >> 63) < 0;
}

/// <summary>The pending events, in a binary heap over a buffer that the caller has made large enough.</summary>
internal struct EventQueue(Moment[] heap)
{
    private int _count;

    public void Clear() => _count = 0;

    /// <summary>For a caller that cannot know in advance how many events there will be.</summary>
    /// <returns>The buffer, which may be a new one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Moment[] MakeRoom(int events = 1)
    {
        if (_count + events >= heap.Length)
            RunState.Reserve(ref heap, _count + events + 1);
        return heap;
    }

    public readonly Moment First => _count == 0 ? Tournament.Vacant : heap[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Moment moment) => SiftUp(_count++, moment);

    // The hole sinks to a leaf before the last entry fills it, which saves a comparison on each level.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Moment TakeFirst()
    {
        var entries = heap;
        var first = heap[0];
        var count = --_count;
        var hole = 0;
        for (var child = 1; child < count; child = (2 * hole) + 1)
        {
            child += entries[child + 1].IsBefore(entries[child]) & (child + 1 < count) ? 1 : 0;
            entries[hole] = entries[child];
            hole = child;
        }

        SiftUp(hole, entries[count]);
        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void SiftUp(int hole, Moment moment)
    {
        var entries = heap;
        while (hole > 0 && moment.IsBefore(entries[(hole - 1) >> 1]))
        {
            entries[hole] = entries[(hole - 1) >> 1];
            hole = (hole - 1) >> 1;
        }

        entries[hole] = moment;
    }
}
