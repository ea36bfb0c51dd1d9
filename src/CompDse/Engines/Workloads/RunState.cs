namespace CompDse;

internal struct HostState
{
    public SchedulerKind Scheduler;
    public int FirstCore;
    public int EndCore;
    public int IdleCores;
    public int FirstReady;
    public int LastReady;
    public int Processes;

    /// <summary>
    /// For <see cref="FifoKernel"/>: its seat among the events, and its ring of wake-ups, which the two ready counters
    /// go round.
    /// </summary>
    public int Seat,
        FirstWakeUp,
        WakeUpMask;

    public bool HasAffinities;
    public bool PullsWhenIdle;
    public bool IsTicking;

    /// <summary>The time after which <c>rr</c> takes a core away; for ever under the other schedulers.</summary>
    public long Quantum;

    public long ContextSwitch;
    public long WakeLatency;
    public long TimerLatency;
    public long Tick;

    /// <summary>The time of the next tick, or of an earlier one.</summary>
    public long NextTick;
    public long Packing;
    public double Slice;
}

internal struct CoreState
{
    /// <summary>Picoseconds for each cycle.</summary>
    public double Pace;

    /// <summary>The one that has the core or, while it is idle, that had it last.</summary>
    public int Process;

    public long Busy;
}

/// <summary>A process under <c>fair</c>. Virtual time is picoseconds, weighted.</summary>
internal struct FairTask
{
    public double Runtime;
    public double Deadline;

    /// <summary>The virtual runtime up to which it is not preempted while it is eligible.</summary>
    public double Protected;

    public double Lag;
    public double Weight;

    /// <summary>The virtual time that a picosecond on a core costs it.</summary>
    public double Cost;

    /// <summary>How long it has run since it was woken, and the moving average of that.</summary>
    public long Ran,
        UsualRun;

    /// <summary>The core whose queue it is in, or was in last.</summary>
    public int Core;

    public int Next;

    /// <summary>Whether it is asleep, but stays in its queue until it has paid off its negative lag.</summary>
    public bool IsDelayed;

    public readonly long Load => Math.Max(Ran, UsualRun);
}

/// <summary>A core's run queue under <c>fair</c>. It includes the running process and the delayed ones.</summary>
internal struct FairQueue
{
    public int Current;
    public int First;
    public int Last;
    public int Count;
    public int Runnable;
    public long Load;
    public long AccountedUntil;
    public double Weight;
}

/// <summary>
/// The buffers of a run, apart from the entities. They only ever grow, so a warmed-up simulator allocates nothing.
/// </summary>
internal sealed class RunState
{
    public int HostCount,
        CoreCount;

    /// <summary>The messages whose way takes events of its own.</summary>
    public int Forwarded;

    /// <summary>Where each message is in <see cref="Arrivals"/>, unless that is its own number.</summary>
    public int[]? Entries;

    /// <summary>If set, <see cref="Kernel"/> notes here who ran when.</summary>
    public SliceLog? Log;

    /// <summary>The most events that are pending at once, without frames.</summary>
    public int OtherEvents;

    public QueuedRoutes Queued { get; } = new();

    public FifoTask[] FifoTasks = [];
    public DirectRoute[] Routes = [];
    public Moment[] WakeUps = [];
    public Moment[] Seats = [];
    public HostState[] Hosts = [];
    public CoreState[] Cores = [];
    public FairTask[] Tasks = [];
    public FairQueue[] Queues = [];

    /// <summary>One bit for each core, set while it is idle.</summary>
    public ulong[] Idle = [];

    /// <summary>The second and later stages of routes.</summary>
    public Hop[] Hops = [];

    /// <summary>When each message arrives. While one is between switches, see <c>Kernel.Forward</c>.</summary>
    public Moment[] Arrivals = [];

    /// <summary>When each setting of a timer is due.</summary>
    public Moment[] Timers = [];

    public Moment[] Pending = [];
    public double[] DelayFactors = [];

    public long ArrivalOf(int message) => Arrivals[Entries?[message] ?? message].Time;

    public static void Reserve<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
            Array.Resize(ref buffer, Math.Max(length, 2 * buffer.Length));
    }
}
