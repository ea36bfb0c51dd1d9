using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>The clock of a run and its pending events, which a kernel shares with its fabric.</summary>
/// <param name="buffer">The buffer for the pending events.</param>
/// <param name="plannedEvents">
/// The most events that can be pending at once, without those of <see cref="ScheduleUnplanned"/>. The buffer has room
/// for them.
/// </param>
internal struct EventCalendar(Moment[] buffer, int plannedEvents)
{
    /// <summary>The event that is being handled.</summary>
    public Moment Now;

    private EventQueue _pending = new(buffer);
    private ulong _stampCount;

    /// <summary>The earliest pending event, or <see cref="Moment.Never"/> if there is none.</summary>
    public readonly Moment First => _pending.First;

    /// <summary>The buffer as it has grown, which the next run can use again.</summary>
    public readonly Moment[] Buffer => _pending.Buffer;

    /// <summary>How many events have been given a place in the order of scheduling.</summary>
    public readonly ulong StampCount => _stampCount;

    /// <summary>The time that lies a delay after now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long After(long delay) => Picoseconds.Add(Now.Time, delay);

    /// <summary>
    /// Gives an event its place in the order of scheduling, without making it pending. An arrival or a timer is stamped
    /// at once, but is added only if a process comes to wait for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Moment Stamp(long time, int subject)
    {
        _stampCount++;
        return new(time, (_stampCount << Moment.SubjectBits) | (uint)subject);
    }

    /// <summary>Makes a stamped event pending.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Moment moment) => _pending.Add(moment);

    /// <summary>Stamps an event and makes it pending.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Schedule(long time, int subject) => _pending.Add(Stamp(time, subject));

    /// <summary>Schedules an event that was not counted in advance, and keeps the room of those that were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ScheduleUnplanned(long time, int subject)
    {
        MakeRoom();
        Schedule(time, subject);
    }

    /// <summary>Makes room for one event that was not counted in advance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MakeRoom() => _pending.MakeRoom(plannedEvents + 1);

    /// <summary>Removes the earliest pending event and sets the clock to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance() => Now = _pending.TakeFirst();
}
