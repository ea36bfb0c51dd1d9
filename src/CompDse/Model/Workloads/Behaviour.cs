using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// What one process does in one mode, written by hand. Every method returns a longer behaviour;
/// <see cref="Workload.Of(IEnumerable{Behaviour})"/> joins them.
/// </summary>
public sealed class Behaviour
{
    // Sleep uses the empty name, which users cannot give to their own timers.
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
    public static Behaviour Of(Process process, Mode? mode = null) => new(process, mode ?? Mode.Default, []);

    /// <summary>Holds a core for <paramref name="cycles"/>.</summary>
    public Behaviour Compute(long cycles) => Append(new WorkloadEvent(EventKind.Compute, Cycles: cycles));

    /// <summary>
    /// Holds a core for <paramref name="cycles"/> and then sends a message. It waits only if the channel has a capacity
    /// and is full.
    /// </summary>
    public Behaviour Write(Peer to, DataSize size = default, long cycles = 0) =>
        Append(new WorkloadEvent(EventKind.Write, Cycles: cycles, Bytes: size.TotalBytes), to);

    /// <summary>
    /// Waits for the next message from a process, and then holds a core for <paramref name="cycles"/>.
    /// </summary>
    public Behaviour Read(Process from, long cycles = 0) =>
        Append(new WorkloadEvent(EventKind.Read, Cycles: cycles), from);

    /// <summary>
    /// Waits for a message from the environment, and then holds a core for <paramref name="cycles"/>. The message
    /// arrives <paramref name="after"/> this process's last write to that endpoint, or after the start of the run if
    /// there is none.
    /// </summary>
    public Behaviour Read(Endpoint from, Duration after, long cycles = 0)
    {
        var delay = after.NotNegative($"the delay of '{from}'");
        return Append(new WorkloadEvent(EventKind.Read, Cycles: cycles, Time: delay.TotalPicoseconds), from);
    }

    /// <summary>
    /// Holds a core for <paramref name="cycles"/> and then sends a message to every reader of a topic.
    /// </summary>
    public Behaviour Write(Topic topic, DataSize size = default, long cycles = 0) =>
        Append(new WorkloadEvent(EventKind.WriteTopic, Cycles: cycles, Bytes: size.TotalBytes), topic: topic.Spec);

    /// <summary>
    /// Reads a topic, and then holds a core for <paramref name="cycles"/>. It waits for a message from a queue, but
    /// never for a last value.
    /// </summary>
    public Behaviour Read(Topic topic, long cycles = 0) =>
        Append(new WorkloadEvent(EventKind.ReadTopic, Cycles: cycles), topic: topic.Spec);

    /// <summary>Starts a timer of this process, or starts it anew. It costs nothing.</summary>
    public Behaviour SetTimer(string timer, Duration time) => AppendSetTimer(Names.Checked(timer, "timer"), time);

    /// <summary>Waits, off the core, until the timer is due.</summary>
    public Behaviour WaitForTimer(string timer) => AppendWaitForTimer(Names.Checked(timer, "timer"));

    /// <summary>Sets a timer and waits for it.</summary>
    public Behaviour Sleep(Duration time) => AppendSetTimer(SleepTimer, time).AppendWaitForTimer(SleepTimer);

    /// <summary>Appends <paramref name="body"/> <paramref name="times"/> times.</summary>
    public Behaviour Repeat(int times, Func<Behaviour, Behaviour> body)
    {
        if (times < 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{Process}' cannot repeat something {times} times. Give zero or more."
            );
        }

        var behaviour = this;
        for (var repetition = 0; repetition < times; repetition++)
            behaviour = body(behaviour);
        return behaviour;
    }

    private Behaviour AppendSetTimer(string timer, Duration time)
    {
        var duration = time.NotNegative($"a timer of '{Process}'");
        return Append(new WorkloadEvent(EventKind.SetTimer, Time: duration.TotalPicoseconds), timer: timer);
    }

    private Behaviour AppendWaitForTimer(string timer) =>
        Append(new WorkloadEvent(EventKind.HandleTimer), timer: timer);

    private Behaviour Append(WorkloadEvent next, Peer? peer = null, string? timer = null, TopicSpec? topic = null)
    {
        if (next.Cycles < 0 || next.Bytes < 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"an event of '{Process}' has negative cycles or a negative size. Give zero or more."
            );
        }

        return new Behaviour(Process, Mode, Events.Add(new NamedEvent(next, peer, timer, topic)));
    }
}

/// <summary>An event that names its peer, timer or topic, because those have no numbers yet.</summary>
internal readonly record struct NamedEvent(WorkloadEvent Event, Peer? Peer, string? Timer, TopicSpec? Topic);
