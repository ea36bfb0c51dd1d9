namespace CompDse;

/// <summary>
/// The state of a run, apart from the entities. A simulator keeps it from run to run, and its buffers only grow, so a
/// warmed-up simulator allocates nothing.
/// </summary>
internal sealed class RunState
{
    public HostState[] Hosts = [];
    public int HostCount;
    public CoreState[] Cores = [];
    public int CoreCount;

    /// <summary>Whether any host has <see cref="HostState.FollowsWakers"/>.</summary>
    public bool FollowsWakers;

    /// <summary>The core that each process or worker of such a host has or had last.</summary>
    public int[] LastCores = [];

    /// <summary>When each message arrives, or <see cref="Moment.Never"/> while that is not yet known.</summary>
    public Moment[] Arrivals = [];

    /// <summary>
    /// The index of each message in <see cref="Arrivals"/> after a run of <see cref="FifoKernel"/>. After a run of
    /// <see cref="Kernel"/> this is null, and a message's number is its index.
    /// </summary>
    public int[]? ArrivalEntries;

    /// <summary>When each setting of a timer is due.</summary>
    public Moment[] Timers = [];

    /// <summary>The factor by which the design scales the delays of each endpoint.</summary>
    public double[] DelayFactors = [];

    /// <summary>The factor by which the design also scales the times of the messages that answer no write.</summary>
    public double InputTimeFactor;

    /// <summary>The buffer of the kernel's <see cref="Tournament"/>.</summary>
    public Moment[] TournamentNodes = [];

    /// <summary>The buffer of the kernel's <see cref="EventCalendar"/>.</summary>
    public Moment[] PendingEvents = [];

    /// <summary>The most events that can be pending at once, without those of packets.</summary>
    public int PlannedEvents;

    /// <summary>The number of messages that need events of their own on the way to their reader.</summary>
    public int MessagesWithEvents;

    public EventSubjects Subjects;

    /// <summary>If a log is set, <see cref="Kernel"/> notes in it which process ran when.</summary>
    public SliceLog? Log;

    /// <summary>Whether the loaded design runs by the rules of <see cref="Jobs"/>.</summary>
    public bool HasJobs;

    /// <summary>Whether a design that needs those rules only for its measures is run as a plain replay.</summary>
    public bool IgnoresTrackedMeasures;

    /// <summary>The number of the replication, from which the random draws of tasks follow.</summary>
    public int Replication;

    public JobState Jobs => field ??= new(this);

    public SchedulerSet Schedulers { get; } = new();

    public MessageFabric Fabric { get; } = new();

    public FifoBuffers Fifo { get; } = new();

    /// <summary>The time at which a message arrived in the last run.</summary>
    public long ArrivalOf(int message)
    {
        var entry = ArrivalEntries is null ? message : ArrivalEntries[message];
        return Arrivals[entry].Time;
    }
}
