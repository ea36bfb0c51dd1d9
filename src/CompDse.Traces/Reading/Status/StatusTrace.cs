namespace CompDse.Traces;

/// <summary>When each task of one host ran or was ready in one mode, whatever format that came in.</summary>
/// <param name="Path">The file or folder.</param>
/// <param name="Tasks">All tasks that the trace shows, whether or not they have execution records.</param>
/// <param name="Count">The number of its rows or events.</param>
/// <param name="Time">What its times count from.</param>
internal sealed record StatusTrace(string Path, List<StatusTask> Tasks, long Count, TimeBase Time)
{
    private const int MostNamesCompared = 10_000;

    /// <summary>The time from the start of the first interval to the end of the last.</summary>
    public Period Span
    {
        get
        {
            var span = Period.Empty;
            foreach (var task in Tasks)
            {
                foreach (var interval in task.Intervals)
                    span = span.Including(new(interval.Start, interval.End));
            }

            return span;
        }
    }

    /// <summary>The task's name that is spelt most like this name, for a suggestion in a message.</summary>
    public string? NearestName(string name)
    {
        var names = Tasks.SelectMany(task => task.Names).Distinct();
        return Spelling.Nearest(name, names.Take(MostNamesCompared));
    }

    /// <summary>
    /// Takes the cost of recording the scheduler's events out of the running intervals. Each turn ends with a switch,
    /// and a turn after which the task blocks also needs a wake-up.
    /// </summary>
    public void TakeOutEventCost(long nanoseconds)
    {
        foreach (var intervals in Tasks.Select(task => task.Intervals))
        {
            var starts = intervals.Select(interval => interval.Start).ToHashSet();
            for (var index = 0; index < intervals.Count; index++)
            {
                var interval = intervals[index];
                var events = starts.Contains(interval.End) ? 1 : 2;
                if (interval.IsRunning)
                    intervals[index] = interval.WithOverhead(events * nanoseconds);
            }
        }
    }

    /// <summary>Moves every interval to another clock.</summary>
    public void Shift(long nanoseconds)
    {
        var location = new Location(Path);
        foreach (var intervals in Tasks.Select(task => task.Intervals))
        {
            for (var index = 0; index < intervals.Count; index++)
            {
                var start = Period.Shifted(intervals[index].Start, nanoseconds, location);
                var end = Period.Shifted(intervals[index].End, nanoseconds, location);
                intervals[index] = intervals[index] with { Start = start, End = end };
            }
        }
    }
}
