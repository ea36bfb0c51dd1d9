namespace CompDse.Traces;

/// <summary>Chooses a host's scheduler, and the settings that can be read straight off its trace.</summary>
internal sealed class SchedulerChoice
{
    /// <summary>Fewer cases than this show nothing.</summary>
    public const int FewestCases = 20;

    /// <summary>In the kernel's numbering, real-time priorities are below this number.</summary>
    private const int FirstOrdinaryPriority = 100;

    /// <summary>In the kernel's numbering, an ordinary priority is this number plus the nice value.</summary>
    private const int PriorityOfNiceZero = 120;

    private const int LowestNice = -20;
    private const int HighestNice = 19;

    /// <summary>
    /// Fixed priorities are considered only if at most one slice expires for this many displacements.
    /// </summary>
    private const int DisplacementsPerExpiry = 20;

    /// <summary>The nanoseconds of the shortest quantum that is believed.</summary>
    private const int ShortestQuantum = 1000;

    /// <summary>A slice has the quantum's length if it differs by at most one part in this many.</summary>
    private const int QuantumToleranceParts = 20;

    /// <summary>Round robin is chosen only if at most one preemption contradicts it for this many expiries.</summary>
    private const int ExpiriesPerException = 5;

    private readonly SchedulingEvidence _evidence;

    /// <summary>The priorities that were inferred from who displaced whom, if the trace gives none itself.</summary>
    private Dictionary<string, int> _inferredPriorities = [];

    public SchedulerChoice(SchedulingEvidence evidence)
    {
        _evidence = evidence;
        var remoteWakeCost = TraceTimes.ToPicoseconds(evidence.WakeUps.RemoteCost);

        // Linux preempts, however few waits for a core its trace happens to show.
        if (!IsRecorded && !evidence.IsFromKernelTrace && !evidence.HasBackground)
        {
            Scheduler = new(SchedulerKind.Fifo) { RemoteWakeCost = remoteWakeCost };
            return;
        }

        Scheduler = Choose() with
        {
            WakeLatency =
                evidence.WakeLatencies.Count < FewestCases
                    ? TraceTimes.ToPicoseconds(evidence.WakeUps.ProbedLatency)
                    : TypicalPicoseconds(evidence.WakeLatencies),
            TimerLatency = TypicalPicoseconds(evidence.TimerLatencies),
            RemoteWakeCost = remoteWakeCost,
        };
    }

    public SchedulerSpec Scheduler { get; }

    /// <summary>
    /// Whether the trace shows a scheduler at work at all. A trace without waits for a core gives no reason to leave
    /// <c>fifo</c>.
    /// </summary>
    public bool IsRecorded => _evidence.ReadyIntervals >= 2 * FewestCases;

    /// <summary>Whether the settings of <c>fair</c> can be fitted to the traced waits in the run queue.</summary>
    public bool CanBeFitted => Scheduler.Kind == SchedulerKind.Fair && IsRecorded && !_evidence.IsDisturbed;

    /// <summary>
    /// Gives a process of this host its priority and nice value. Under <c>fair</c>, a real-time process gets the
    /// largest share.
    /// </summary>
    public ProcessEntry WithPriority(ProcessEntry entry, string tracedName)
    {
        if (!_evidence.KernelPriorities.TryGetValue(tracedName, out var traced))
            return entry with { Priority = _inferredPriorities.GetValueOrDefault(tracedName, Limits.DefaultPriority) };

        return WithKernelPriority(entry, traced.Priority, leastUrgent: FirstOrdinaryPriority);
    }

    /// <summary>
    /// Gives background work its priority and nice value. Under <c>priority</c>, ordinary background work yields to
    /// every process of the program, which a busy loop of the same priority would keep off the core for good.
    /// </summary>
    public static ProcessEntry AsBackground(ProcessEntry entry, int kernelPriority) =>
        WithKernelPriority(entry, kernelPriority, leastUrgent: FirstOrdinaryPriority + 1);

    private static ProcessEntry WithKernelPriority(ProcessEntry entry, int kernelPriority, int leastUrgent) =>
        entry with
        {
            Priority = Math.Clamp(kernelPriority, 0, leastUrgent),
            Nice = Math.Clamp(kernelPriority - PriorityOfNiceZero, LowestNice, HighestNice),
        };

    private static long TypicalPicoseconds(List<long> nanoseconds)
    {
        if (nanoseconds.Count < FewestCases)
            return 0;
        return TraceTimes.TrimmedMeanNanoseconds(nanoseconds) * TraceTimes.PicosecondsPerNanosecond;
    }

    private SchedulerSpec Choose()
    {
        if (_evidence.KernelPriorities.Count > 0)
            return IsMostlyRealTime() ? new(SchedulerKind.Priority) : Fair();

        var displacements = _evidence.Displaced.Values.Sum();
        var expiries = _evidence.Expiries.Count;
        var neverPreempts = displacements + expiries == 0 && _evidence.WaitedFor.Values.Sum() >= FewestCases;
        if (neverPreempts)
            return new(SchedulerKind.Fifo);

        var preemptsAtWakeUps = displacements >= 2 * FewestCases && expiries <= displacements / DisplacementsPerExpiry;
        if (preemptsAtWakeUps && PriorityRanking.Find(_evidence) is { } priorities)
        {
            _inferredPriorities = priorities;
            return new(SchedulerKind.Priority);
        }

        if (FindQuantum(displacements) is { } quantum)
            return new(SchedulerKind.RoundRobin, TraceTimes.ToPicoseconds(quantum));
        return Fair();
    }

    private SchedulerSpec Fair() =>
        FairTick.Estimate(_evidence) with
        {
            WakesInSync = _evidence.WakeUps.WakesInSync && !_evidence.IsDisturbed,
        };

    private bool IsMostlyRealTime()
    {
        var realTime = _evidence.KernelPriorities.Values.Where(process => process.Priority < FirstOrdinaryPriority);
        return realTime.Sum(process => process.Running) > _evidence.RunningTime / 2;
    }

    /// <returns>
    /// The median length of the expired slices in nanoseconds, if nearly all preemptions come after that time.
    /// </returns>
    private long? FindQuantum(int displacements)
    {
        var slices = _evidence.Expiries.Select(expiry => expiry.Ran).Order().ToList();
        if (slices.Count < FewestCases)
            return null;

        var median = slices[slices.Count / 2];
        var otherLengths = slices.Count(slice => Math.Abs(slice - median) > median / QuantumToleranceParts);
        var isRegular = otherLengths + displacements <= slices.Count / ExpiriesPerException;
        return isRegular && median >= ShortestQuantum ? median : null;
    }
}
