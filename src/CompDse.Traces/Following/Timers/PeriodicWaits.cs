namespace CompDse.Traces.Following;

/// <summary>
/// The waits of one thread for one periodic timer. It gives each period a handler, including the periods in which the
/// thread was busy at the expiry and so did not wait. All times are nanoseconds.
/// </summary>
internal sealed class PeriodicWaits
{
    /// <summary>A thread that only looks around and waits again runs for less than this.</summary>
    private const long LongestIdleTurn = 200_000;

    /// <summary>A shorter series may be chance, if the thread has more waits than that on no grid.</summary>
    private const int FewestAmongOtherWaits = 20;

    /// <summary>The threads that a program starts together meet at their first job within this time.</summary>
    private const long LongestThreadStart = 5_000_000;

    private readonly RecordedThread _thread;
    private readonly WakeUpSeries _series;
    private readonly Dictionary<long, Wait> _waitsByPeriod;

    /// <summary>How long the thread usually runs from an expiry until it next waits.</summary>
    private readonly long _usualWork;

    private PeriodicWaits(RecordedThread thread, WakeUpSeries series)
    {
        _thread = thread;
        _series = series;
        _waitsByPeriod = series.Waits.ToDictionary(wait => wait.Number, wait => wait.Wait);

        var starts = series.Waits.Select(wait => wait.Wait.Resumed);
        _usualWork = (long)Median.Of(starts.Select(start => (double)WorkFrom(start)));
    }

    public IReadOnlyCollection<Wait> Waits => _waitsByPeriod.Values;

    /// <summary>Whether the thread does next to nothing at an expiry.</summary>
    public bool IsIdle => _usualWork < LongestIdleTurn;

    private long PeriodCount => _series.Waits[^1].Number + 1;

    /// <summary>Finds a thread's periodic timers, with the shortest period first.</summary>
    /// <param name="thread">The thread.</param>
    /// <param name="candidates">Its waits that neither a message nor a recorded thread has ended.</param>
    public static List<PeriodicWaits> Find(RecordedThread thread, List<Wait> candidates)
    {
        var timers = new WakeUpSeriesSearch(thread, candidates)
            .FindAll()
            .Where(series => series.IsPeriodic(HasOtherWaits(thread, series)))
            .OrderBy(series => series.Period)
            .Select(series => new PeriodicWaits(thread, series))
            .ToList();

        var otherWaits = candidates.Count - timers.Sum(timer => timer.Waits.Count);
        timers.RemoveAll(timer => timer.Waits.Count < Math.Min(FewestAmongOtherWaits, otherWaits));

        var unclaimed = candidates.ToHashSet<Wait>(ReferenceEqualityComparer.Instance);
        unclaimed.ExceptWith(timers.SelectMany(timer => timer.Waits));
        foreach (var timer in timers)
            timer.ClaimLateWakeUps(unclaimed);
        return timers;
    }

    /// <summary>Adds the timer's calls to the thread.</summary>
    public void AddCalls(string id)
    {
        var function = _series.Waits[0].Wait.In?.Call.Name ?? "wait";
        if (EstimateSetting() is { } setAt)
            Add(setAt, CallClass.PeriodicTrigger);

        var previous = long.MinValue;
        for (var period = 0L; period < PeriodCount; period++)
        {
            var start = _waitsByPeriod.GetValueOrDefault(period)?.Resumed ?? EstimateLateStart(period);
            previous = Math.Max(previous, start);
            Add(previous, CallClass.PeriodicHandler);
        }

        void Add(long time, CallClass kind) =>
            _thread.Calls.Add(new(time, time, kind, function, Link: null, _series.Period) { TimerId = id });
    }

    private static bool HasOtherWaits(RecordedThread thread, WakeUpSeries series)
    {
        var during = new Period(series.Waits[0].Wait.From, series.Waits[^1].Wait.From);
        var waits = thread.Waits.Count(wait => wait.From >= during.Start && wait.From <= during.End);
        return waits - series.Waits.Count > series.Waits.Count / 2;
    }

    /// <summary>
    /// When the thread set the timer, so that a longer start-up delays the timer. That is about a period before the
    /// first expiry. A thread that has done next to nothing by then is taken to set the timer at its start, before any
    /// job of its siblings can hold it up and so change the phases between their timers.
    /// </summary>
    /// <returns>Null if the thread was already waiting for the timer when the recording began.</returns>
    private long? EstimateSetting()
    {
        var firstRun = _thread.Turns.Find(turn => turn.IsRunning).Start;
        if (firstRun >= _series.Waits[0].Woken)
            return null;

        var lastRun = _thread.LastRunningBy(_series.FirstExpiry - _series.Period) ?? firstRun;
        var isNew =
            lastRun - firstRun < LongestThreadStart
            && _thread.RunningTime(firstRun, lastRun) < Overheads.LongestDispatch;
        return isNew ? firstRun : lastRun;
    }

    private long ExpiryOf(long period) => _series.FirstExpiry + (period * _series.Period);

    /// <summary>When the thread next blocks, or else when it was last seen.</summary>
    private long NextBlockAfter(long time)
    {
        var index = SortedTimes.CountBefore(_thread.Waits, wait => wait.From, time);
        return index < _thread.Waits.Count ? _thread.Waits[index].From : _thread.LastSeen;
    }

    private long WorkFrom(long start) => _thread.RunningTime(start, NextBlockAfter(start));

    // A stall of the machine can end a wait long after its expiry.
    private void ClaimLateWakeUps(HashSet<Wait> unclaimed)
    {
        for (var period = 0L; period < PeriodCount; period++)
        {
            if (!_waitsByPeriod.ContainsKey(period) && _thread.WaitAt(ExpiryOf(period)) is { } wait)
            {
                if (unclaimed.Remove(wait))
                    _waitsByPeriod.Add(period, wait);
            }
        }
    }

    /// <summary>
    /// A thread that is busy at an expiry shows no start of that job. The job is taken to be the usual work at the end
    /// of the busy time, before the jobs of any further expiries in that time.
    /// </summary>
    private long EstimateLateStart(long period)
    {
        var expiry = ExpiryOf(period);
        var earliest = _thread.WaitAt(expiry) is { HasEnded: true } wait ? wait.Resumed : expiry;
        var busyUntil = NextBlockAfter(earliest);

        var jobs = 1;
        while (period + jobs < PeriodCount && !_waitsByPeriod.ContainsKey(period + jobs))
        {
            if (ExpiryOf(period + jobs) > busyUntil)
                break;
            jobs++;
        }

        var workBefore = _thread.RunningTime(earliest, busyUntil) - (jobs * _usualWork);
        return SortedTimes.FirstTime(earliest, busyUntil, time =>
            _thread.RunningTime(earliest, time) > Math.Max(0, workBefore)
        );
    }
}
