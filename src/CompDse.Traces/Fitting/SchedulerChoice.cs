using System.Numerics;

namespace CompDse.Traces;

/// <summary>Chooses a host's scheduler, and the settings that can be read straight off its trace.</summary>
internal sealed class SchedulerChoice
{
    /// <summary>Fewer cases than this show nothing.</summary>
    private const int Enough = 20;

    /// <summary>
    /// In the kernel's numbering, real-time priorities are below 100, and the nice value is what is above 120.
    /// </summary>
    private const int FirstOrdinary = 100,
        NiceZero = 120;

    private static readonly long[] UsualTicks = [10_000_000, 4_000_000, 3_333_333, 1_000_000];

    private readonly SchedulingEvidence _evidence;
    private readonly Dictionary<string, int> _priorities = [];

    public SchedulerChoice(SchedulingEvidence evidence)
    {
        _evidence = evidence;
        Scheduler = IsRecorded
            ? Choose() with
            {
                WakeLatency = Typical(evidence.WakeLatencies),
                TimerLatency = Typical(evidence.TimerLatencies),
            }
            : new(SchedulerKind.Fifo);
    }

    public SchedulerSpec Scheduler { get; }

    /// <summary>
    /// Whether the trace shows a scheduler at work at all. One without waits for a core gives no reason to leave
    /// <c>fifo</c>.
    /// </summary>
    public bool IsRecorded => _evidence.ReadyIntervals >= 2 * Enough;

    /// <summary>Whether the settings of <c>fair</c> can be fitted to the traced waits in the run queue.</summary>
    public bool CanBeFitted => Scheduler.Kind == SchedulerKind.Fair && !_evidence.IsDisturbed;

    /// <summary>
    /// Gives a process of this host its priority and nice value. Under <c>fair</c>, a real-time process gets the
    /// largest share.
    /// </summary>
    public ProcessEntry Settle(ProcessEntry entry, string tracedName) =>
        _evidence.KernelPriorities.TryGetValue(tracedName, out var known)
            ? entry with
            {
                Priority = Math.Clamp(known.Priority, 0, FirstOrdinary),
                Nice = Math.Clamp(known.Priority - NiceZero, -20, 19),
            }
            : entry with
            {
                Priority = _priorities.GetValueOrDefault(tracedName, Limits.UsualPriority),
            };

    private static long Typical(List<long> nanoseconds) =>
        nanoseconds.Count >= Enough ? DelaySamples.TrimmedMean(nanoseconds) / 1000 * 1000 : 0;

    private SchedulerSpec Choose()
    {
        var displacements = _evidence.Displaced.Values.Sum();
        var expiries = _evidence.Expiries;
        var fair = FairWithTick();
        if (_evidence.KernelPriorities.Count > 0)
        {
            var realTime = _evidence
                .KernelPriorities.Values.Where(process => process.Priority < FirstOrdinary)
                .Sum(process => process.Running);
            return realTime > _evidence.RunningTime / 2 ? new(SchedulerKind.Priority) : fair;
        }

        if (displacements + expiries.Count == 0 && _evidence.WaitedFor.Values.Sum() >= Enough)
            return new(SchedulerKind.Fifo);
        if (displacements >= 2 * Enough && expiries.Count <= displacements / 20 && TryRank())
            return new(SchedulerKind.Priority);

        var quantum = expiries.Select(expiry => expiry.Ran).Order().ElementAtOrDefault(expiries.Count / 2);
        return
            quantum >= 1000
            && expiries.Count >= Enough
            && expiries.Count(expiry => Math.Abs(expiry.Ran - quantum) > quantum / 20) + displacements
                <= expiries.Count / 5
            ? new(SchedulerKind.RoundRobin, UnitScale.Time.Scale(quantum, 1000))
            : fair;
    }

    // Under fixed priorities, whoever displaces another is above it, and whoever is waited for is not below.
    private bool TryRank()
    {
        var rare = _evidence.Displaced.Values.Sum() / 200;
        var rules = _evidence
            .Displaced.Where(pair => pair.Value > rare)
            .Select(pair => (Above: pair.Key.Winner, Below: pair.Key.Loser, By: 1))
            .Concat(
                _evidence
                    .WaitedFor.Where(pair => pair.Value > rare)
                    .Select(pair => (Above: pair.Key.Holder, Below: pair.Key.Waiter, By: 0))
            )
            .ToList();
        var levels = new Dictionary<string, int>();
        while (
            rules.FindAll(rule => levels.GetValueOrDefault(rule.Above) < levels.GetValueOrDefault(rule.Below) + rule.By)
                is { Count: > 0 } broken
        )
        {
            broken.ForEach(rule =>
                levels[rule.Above] = Math.Max(
                    levels.GetValueOrDefault(rule.Above),
                    levels.GetValueOrDefault(rule.Below) + rule.By
                )
            );
            if (levels.Values.Max() > Limits.UsualPriority)
                return false;
        }

        foreach (var (process, level) in levels)
            _priorities[process] = Limits.UsualPriority - level;
        return true;
    }

    // Linux ends a slice at its tick, but also whenever some other task wakes on the core. Taking those as random, the
    // model's tick is the period that gives the same mean wait for the next check. Only the kernel's own period has a
    // phase. The model of a busy machine predicts the idle one, so there the other tasks do not count.
    private SchedulerSpec FairWithTick()
    {
        var times = _evidence.Expiries.ConvertAll(expiry => expiry.Time - _evidence.Origin!.Value);
        var seen = UsualTicks.FirstOrDefault(period =>
            times.Count >= Enough && MeanPhase(times, period).Magnitude > 0.5
        );
        double period = seen > 0 ? seen : SchedulerSpec.Fair.Tick / 1000;
        var interruptions = _evidence.IsDisturbed ? 0 : _evidence.Interruptions;
        var perTick = period * interruptions / Math.Max(1, _evidence.RunningTime);
        var interval = perTick < 0.01 ? period : 2 * period / perTick * (1 - ((1 - Math.Exp(-perTick)) / perTick));
        if (seen == 0 || interval < 0.9 * period)
            return SchedulerSpec.Fair with { Tick = Math.Max(1, (long)Math.Round(interval / 100_000)) * 100_000_000 };

        var turns = (MeanPhase(times, seen).Phase / Math.Tau) + 1;
        return SchedulerSpec.Fair with { Tick = 1000 * seen, Phase = (long)(turns % 1 * seen / 1000) * 1_000_000 };
    }

    // Its length is 1 if all times have one phase in the period, and near 0 if they are spread evenly.
    private static Complex MeanPhase(List<long> times, long period) =>
        times.Aggregate(Complex.Zero, (sum, time) =>
            sum + Complex.FromPolarCoordinates(1, Math.Tau * (time % period) / period)
        ) / times.Count;
}
