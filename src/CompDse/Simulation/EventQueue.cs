using System.Runtime.CompilerServices;

namespace CompDse.Simulation;

/// <summary>
/// A place in the order of events: by time, and within an instant by the order of scheduling. <paramref name="Ticket"/> has the
/// scheduling's serial number in its upper bits and the event's subject in its lower ones.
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

    public readonly bool IsEmpty => _count == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Moment moment) => SiftUp(_count++, moment);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Moment TakeFirst()
    {
        var first = heap[0];
        RemoveAt(0);
        return first;
    }

    public void Cancel(int subject)
    {
        var at = 0;
        while (heap[at].Subject != subject)
            at++;
        RemoveAt(at);
    }

    // The hole sinks to a leaf before the last entry fills it, which saves a comparison on each level.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RemoveAt(int hole)
    {
        var (entries, count) = (heap, --_count);
        if (hole == count)
            return;

        for (var child = (2 * hole) + 1; child < count; child = (2 * hole) + 1)
        {
            var (left, right) = (entries[child], entries[child + 1]);
            child += (right.Time == left.Time ? right.Ticket < left.Ticket : right.Time < left.Time) & (child + 1 < count) ? 1 : 0;
            entries[hole] = entries[child];
            hole = child;
        }

        SiftUp(hole, entries[count]);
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
