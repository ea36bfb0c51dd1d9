namespace CompDse.Traces;

/// <summary>The one host of a model that is derived from the trace of a real-time operating system.</summary>
internal sealed class RtosHost
{
    public const string Name = "ecu";

    private const int CoresInAnAffinity = 64;
    private const decimal PicosecondsPerSecond = 1e12m;

    private readonly long _assumedHertz;

    public RtosHost(RtosTrace trace, Findings findings)
    {
        var hasRunningTask = trace.Events.Exists(next =>
            next.Kind is RtosEventKind.Start or RtosEventKind.Resume && !next.Task!.IsIdle && next.Time < trace.Duration
        );
        if (!hasRunningTask)
        {
            throw new CompDseException(
                ErrorCode.TraceValue,
                "no task runs in this trace. Export it with the tasks' events, such as start, preempt and resume.",
                new(trace.Path)
            );
        }

        _assumedHertz = trace.Cores.Max(core => core.Hertz) ?? TracedHost.FallbackHertz;

        // A model numbers a host's cores from the fastest. Comparing the lengths puts Core_9 before Core_10.
        Cores =
        [
            .. trace
                .Cores.OrderByDescending(HertzOf)
                .ThenBy(core => core.Name.Length)
                .ThenBy(core => core.Name, StringComparer.Ordinal),
        ];
        if (Cores.Find(core => core.Hertz is null) is { } unknown)
        {
            findings.Add(
                ErrorCode.RtosAssumption,
                new(trace.Path),
                $"the trace gives no frequency for '{unknown.Name}', so {_assumedHertz.Hz} was assumed",
                "Give other clocks in percent, or add an event such as 'TIME,CORE,0,C,CORE,0,set_frequency,300000000'."
            );
        }
    }

    /// <summary>The cores, in the order of their numbers in the model.</summary>
    public List<RtosCore> Cores { get; }

    /// <summary>Whether an affinity can name each of the cores.</summary>
    public bool HasAffinities => Cores.Count <= CoresInAnAffinity;

    /// <summary>The cycles of some picoseconds on a core, without rounding.</summary>
    public decimal CyclesOf(long picoseconds, RtosCore core) => picoseconds / PicosecondsPerSecond * HertzOf(core);

    /// <summary>The affinity of a process that may use only these cores. It is 0 if they are all the cores.</summary>
    public ulong AffinityOf(IReadOnlyCollection<RtosCore> cores)
    {
        if (cores.Count == Cores.Count || !HasAffinities)
            return 0;

        return cores.Aggregate(0UL, (mask, core) => mask | (1UL << Cores.IndexOf(core)));
    }

    public HostEntry ToEntry() =>
        new(Name, [.. Cores.Select(HertzOf)], new(SchedulerKind.Priority), LocalDelay: 0, Addresses: [])
        {
            IsFrequencyAssumed = Cores.Exists(core => core.Hertz is null),
        };

    private long HertzOf(RtosCore core) => core.Hertz ?? _assumedHertz;
}
