using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// An event's place in the order of events: by time, and within an instant by the order of scheduling.
/// </summary>
/// <param name="Time">The time in picoseconds.</param>
/// <param name="SequenceNumber">
/// The upper bits count the events that were scheduled before this one, and the lower bits hold the event's subject.
/// The value must stay below 2^63.
/// </param>
internal readonly record struct Moment(long Time, ulong SequenceNumber)
{
    public const int SubjectBits = 28;

    /// <summary>The moment that stands for no event. It is later than every event.</summary>
    public static Moment Never => new(Picoseconds.Never, 0);

    /// <summary>The number by which an engine knows what the event is about, such as a process or a frame.</summary>
    public int Subject => (int)(SequenceNumber & ((1 << SubjectBits) - 1));

    /// <summary>Compares two moments without a branch, as if each were one 128-bit number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBefore(Moment other)
    {
        // The borrow is -1 if this moment was scheduled first, and 0 otherwise. It decides between equal times.
        var borrow = (long)(SequenceNumber - other.SequenceNumber) >> 63;
        return Time - other.Time + borrow < 0;
    }
}
