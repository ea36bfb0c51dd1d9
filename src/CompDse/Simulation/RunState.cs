namespace CompDse.Simulation;

internal struct HostState
{
    public SchedulerKind Scheduler;
    public long Quantum;
    public int FirstCore;
    public int EndCore;
    public int IdleCores;
    public int FirstReady;
    public int LastReady;
}

internal struct CoreState
{
    /// <summary>Picoseconds for each cycle.</summary>
    public double Pace;

    public int Process;
}

/// <summary>The buffers of a run, apart from the entities. They only ever grow, so a warmed-up simulator allocates nothing.</summary>
internal sealed class RunState
{
    public HostState[] Hosts = [];
    public CoreState[] Cores = [];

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

    public static void Reserve<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
            Array.Resize(ref buffer, Math.Max(length, 2 * buffer.Length));
    }
}
