namespace CompDse.Traces;

/// <summary>The work of another program's thread from a wake-up until it blocks again.</summary>
/// <param name="Time">How long the thread ran or waited for a core.</param>
/// <param name="Running">The nanoseconds that it ran on the host's cores.</param>
/// <param name="Cycles">Its cycles there.</param>
/// <param name="Priority">Its priority in the kernel's numbering.</param>
internal readonly record struct ForeignBurst(Period Time, long Running, long Cycles, int Priority);

/// <summary>
/// What the programs that the model lacks asked of one host's cores. A busy loop always wants a core, and does more
/// work if it gets more time. Any other thread wakes at its own times, with a certain amount of work.
/// </summary>
internal sealed class ForeignDemand
{
    /// <summary>The kernel's priority of a thread with the nice value 0.</summary>
    private const int UsualPriority = 120;

    /// <summary>A thread is a busy loop if it runs or waits for a core during this share of the trace.</summary>
    private const double BusyShare = 0.9;

    /// <summary>The nanoseconds by which a trace's rounding may part two intervals that follow each other.</summary>
    private const long Rounding = 1_000;

    private readonly Period _span;
    private readonly IReadOnlySet<int> _cores;
    private readonly long _assumedHertz;

    /// <param name="programs">The tasks of the status trace that are no processes of the model.</param>
    /// <param name="span">The time that the model covers.</param>
    /// <param name="cores">The cores that the model has.</param>
    /// <param name="assumedHertz">The frequency of intervals that give none.</param>
    public ForeignDemand(List<StatusTask> programs, Period span, IReadOnlySet<int> cores, long assumedHertz)
    {
        _span = span;
        _cores = cores;
        _assumedHertz = assumedHertz;
        ShowsWaits = programs.Exists(task => task.Intervals.Exists(interval => !interval.IsRunning));
        programs.ForEach(Add);
    }

    /// <summary>The threads that always want a core, each as one burst.</summary>
    public List<ForeignBurst> BusyLoops { get; } = [];

    public List<ForeignBurst> Bursts { get; private set; } = [];

    /// <summary>Whether the trace has the programs' waits for a core, without which no busy loop is known.</summary>
    public bool ShowsWaits { get; }

    /// <summary>Applies a correction of the host's clock.</summary>
    public void Retime(Func<long, long> correct) =>
        Bursts = Bursts.ConvertAll(burst =>
            burst with
            {
                Time = new(correct(burst.Time.Start), correct(burst.Time.End)),
            }
        );

    private static ForeignBurst Joined(ForeignBurst first, ForeignBurst second) =>
        new(
            first.Time.Including(second.Time),
            first.Running + second.Running,
            first.Cycles + second.Cycles,
            first.Priority
        );

    private void Add(StatusTask task)
    {
        var priority = task.KernelPriority ?? UsualPriority;
        var intervals = task
            .Intervals.FindAll(interval => interval.TimeWithin(_span) > 0)
            .InOrderOf(interval => interval.Start);
        var bursts = new List<ForeignBurst>();
        foreach (var part in intervals.Select(interval => AsBurst(interval, priority)))
        {
            if (bursts is [.., var last] && Math.Abs(part.Time.Start - last.Time.End) <= Rounding)
                bursts[^1] = Joined(last, part);
            else
                bursts.Add(part);
        }

        if (IsBusyLoop(intervals))
            BusyLoops.Add(bursts.Aggregate(Joined));
        else
            Bursts.AddRange(bursts.Where(burst => burst.Cycles > 0));
    }

    // A task whose intervals overlap stands for several threads.
    private bool IsBusyLoop(List<StatusInterval> intervals)
    {
        var runnable = intervals.Sum(interval => (double)interval.TimeWithin(_span));
        var overlaps = intervals.Zip(intervals.Skip(1)).Any(pair => pair.Second.Start < pair.First.End - Rounding);
        var running = intervals.FindAll(interval => interval.IsRunning);
        var onOwnCores = running.Where(interval => _cores.Contains(interval.Core));
        var isMostlyHere =
            2 * onOwnCores.Sum(interval => interval.TimeWithin(_span))
            > running.Sum(interval => interval.TimeWithin(_span));
        return runnable >= BusyShare * _span.Length && !overlaps && isMostlyHere;
    }

    private ForeignBurst AsBurst(StatusInterval interval, int priority)
    {
        var time = new Period(Math.Max(interval.Start, _span.Start), Math.Min(interval.End, _span.End));
        var running = _cores.Contains(interval.Core) ? time.Length : 0;
        var hertz = interval.Hertz > 0 ? interval.Hertz : _assumedHertz;
        return new(time, running, (long)(running * (hertz / 1e9)), priority);
    }
}
