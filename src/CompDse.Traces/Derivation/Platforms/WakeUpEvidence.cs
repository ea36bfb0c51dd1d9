using System.Numerics;

namespace CompDse.Traces;

/// <summary>
/// What the wake-ups by messages show of one host, over all modes: where the readers are placed, and what it costs to
/// wake one on another core. Times are nanoseconds.
/// </summary>
internal sealed class WakeUpEvidence
{
    /// <summary>With fewer writes than this of either kind, a group shows no difference between them.</summary>
    private const int FewestWrites = 10;

    /// <summary>Readers count as staying on their writer's core if at most one in this many leaves it.</summary>
    private const int WakeUpsPerException = 100;

    /// <summary>A difference of fewer standard errors than this may be chance.</summary>
    private const int StandardErrors = 3;

    private double _sumOfCosts;
    private double _varianceOfSum;
    private int _comparedWrites;
    private long _probedCost;
    private int _onSharedCore;
    private int _offSharedCore;

    /// <summary>
    /// What a remote wake-up costs each side, by the modes so far. If their writes show no clear cost, it is that of
    /// the recorder's probe, as far as they leave room for it.
    /// </summary>
    public long RemoteCost
    {
        get
        {
            if (_comparedWrites < 2 * FewestWrites)
                return _probedCost;

            var mean = _sumOfCosts / _comparedWrites;
            var noise = StandardErrors * Math.Sqrt(_varianceOfSum) / _comparedWrites;
            var cost = mean > noise ? mean : Math.Min(_probedCost, mean + noise);
            return Math.Clamp((long)cost, 0, Overheads.LongestRemoteWakeCost);
        }
    }

    /// <summary>
    /// The probe's wake latency of a host that was traced on one core, which may never have been idle. Without any
    /// latency, a server on a further core would sleep after every request, and each would be a remote wake-up.
    /// </summary>
    public long ProbedLatency { get; private set; }

    /// <summary>Whether a reader that had last run on its writer's core hardly ever woke on another core.</summary>
    public bool WakesInSync => _onSharedCore >= WakeUpsPerException * Math.Max(1, _offSharedCore);

    /// <summary>
    /// Adds the wake-ups of a host in one mode. The engine charges for each remote wake-up of a design, so the cost of
    /// the traced ones is taken out of the processes' cycles.
    /// </summary>
    public void Add(TracedMode mode, TracedHost host)
    {
        var wakeUps = MessageWakeUp.AllOf(mode, host);
        _probedCost = host.Settings.RemoteWakeCost ?? _probedCost;
        if (host.Settings is { Cores: 1, WakeLatency: { } latency })
            ProbedLatency = latency;

        _onSharedCore += wakeUps.Count(wakeUp => wakeUp is { SharedACore: true, IsRemote: false });
        _offSharedCore += wakeUps.Count(wakeUp => wakeUp is { SharedACore: true, IsRemote: true });

        var remote = wakeUps.FindAll(wakeUp => wakeUp.IsRemote);
        if (remote.Count >= FewestWrites)
            CompareWrites(mode, host, [.. remote.Select(wakeUp => wakeUp.Send)]);

        var cost = RemoteCost;
        if (cost == 0)
            return;

        foreach (var wakeUp in remote)
        {
            mode.ProcessOf(wakeUp.Send).AddOverhead(wakeUp.WriterTurn, cost);
            mode.Processes[wakeUp.Reader].AddOverhead(wakeUp.ReaderTurn, cost);
        }
    }

    // Only like writes are compared: those between the same two processes whose sizes are within a factor of two.
    private void CompareWrites(TracedMode mode, TracedHost host, HashSet<CallRef> remote)
    {
        var writes = mode.Calls(CallClass.Send).Where(send => mode.HostOf(send) == host && ShowsItsTime(mode[send]));
        var groups = writes.GroupBy(send =>
            (send.Process, mode[send].Partner.Process, BitOperations.Log2((ulong)mode[send].Amount))
        );
        foreach (var group in groups)
        {
            var times = group.ToLookup(remote.Contains, RunningTime);
            var count = Math.Min(times[true].Count(), times[false].Count());
            if (count < FewestWrites)
                continue;

            var cost = TraceTimes.TrimmedMeanNanoseconds(times[true]) - TraceTimes.TrimmedMeanNanoseconds(times[false]);
            _sumOfCosts += (double)cost * count;
            _varianceOfSum += (VarianceOfMean(times[true]) + VarianceOfMean(times[false])) * count * count;
            _comparedWrites += count;
        }

        long RunningTime(CallRef send) => mode.ProcessOf(send).Timeline.Running(mode[send].Start, mode[send].End);
    }

    // The spread is taken from the quartiles, so that a few interrupted writes do not hide a clear difference.
    private static double VarianceOfMean(IEnumerable<long> times)
    {
        const double DeviationsBetweenQuartiles = 1.35;
        var sorted = times.Order().ToList();
        var deviation = (sorted[3 * sorted.Count / 4] - sorted[sorted.Count / 4]) / DeviationsBetweenQuartiles;
        return deviation * deviation / sorted.Count;
    }

    private static bool ShowsItsTime(in Call send) =>
        send is { Pairing: Pairing.Paired, Amount: >= 0 } && send.End > send.Start;
}
