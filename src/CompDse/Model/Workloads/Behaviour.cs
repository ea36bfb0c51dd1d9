using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// What one process does in one mode, written by hand. Every method returns a longer behaviour;
/// <see cref="Workload.Of"/> joins them.
/// </summary>
public sealed class Behaviour
{
    // No timer of a user has the empty name.
    private const string SleepTimer = "";

    private Behaviour(Process process, Mode mode, ImmutableList<NamedEvent> events)
    {
        Process = process;
        Mode = mode;
        Events = events;
    }

    internal Process Process { get; }

    internal Mode Mode { get; }

    internal ImmutableList<NamedEvent> Events { get; }

    /// <summary>
    /// An empty behaviour of <paramref name="process"/>, in <paramref name="mode"/> or else in the mode <c>default</c>.
    /// </summary>
    public static Behaviour Of(Process process, Mode? mode = null) => new(process, mode ?? Mode.Named("default"), []);

    /// <summary>Holds a core for <paramref name="cycles"/>.</summary>
    public Behaviour Compute(long cycles) => Then(new(EventKind.Compute, Cycles: cycles));

    /// <summary>Holds a core for <paramref name="cycles"/> and then sends a message. It never waits.</summary>
    public Behaviour Write(Peer to, DataSize size = default, long cycles = 0) =>
        Then(new(EventKind.Write, Cycles: cycles, Bytes: size.TotalBytes), to);

    /// <summary>
    /// Waits for the next message from a process, and then holds a core for <paramref name="cycles"/>.
    /// </summary>
    public Behaviour Read(Process from, long cycles = 0) => Then(new(EventKind.Read, Cycles: cycles), from);

    /// <summary>
    /// Waits for a message from the environment, and then holds a core for <paramref name="cycles"/>. The message
    /// arrives <paramref name="after"/> this process's last write to that endpoint, or after the start of the run if
    /// there is none.
    /// </summary>
    public Behaviour Read(Endpoint from, Duration after, long cycles = 0) =>
        Then(
            new(EventKind.Read, Cycles: cycles, Time: after.NotNegative($"the delay of '{from}'").TotalPicoseconds),
            from
        );

    /// <summary>Starts a timer of this process, or starts it anew. It costs nothing.</summary>
    public Behaviour SetTimer(string timer, Duration time) => Set(Names.Checked(timer, "timer"), time);

    /// <summary>Waits, off the core, until the timer is due.</summary>
    public Behaviour WaitForTimer(string timer) =>
        Then(new(EventKind.HandleTimer), timer: Names.Checked(timer, "timer"));

    /// <summary>Sets a timer and waits for it.</summary>
    public Behaviour Sleep(Duration time) => Set(SleepTimer, time).Then(new(EventKind.HandleTimer), timer: SleepTimer);

    /// <summary>Appends <paramref name="body"/> <paramref name="times"/> times.</summary>
    public Behaviour Repeat(int times, Func<Behaviour, Behaviour> body) =>
        times >= 0
            ? Enumerable.Range(0, times).Aggregate(this, (behaviour, _) => body(behaviour))
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{Process}' cannot repeat something {times} times. Give zero or more."
            );

    private Behaviour Set(string timer, Duration time) =>
        Then(new(EventKind.SetTimer, Time: time.NotNegative($"a timer of '{Process}'").TotalPicoseconds), timer: timer);

    private Behaviour Then(WorkloadEvent next, Peer? peer = null, string? timer = null) =>
        next is { Cycles: >= 0, Bytes: >= 0 }
            ? new(Process, Mode, Events.Add(new(next, peer, timer)))
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"an event of '{Process}' has negative cycles or a negative size. Give zero or more."
            );
}

/// <summary>An event whose channel or timer has no number yet.</summary>
internal readonly record struct NamedEvent(WorkloadEvent Event, Peer? Peer, string? Timer);
