namespace CompDse.Traces;

/// <summary>
/// The times at which a core went straight from one task to the next, for a status trace that has no wake-ups. Such a
/// trace shows a wait in the run queue as blocked time, so a task that starts at one of these times may have been ready
/// for long.
/// </summary>
internal sealed class Handovers
{
    private HashSet<long> _times = [];

    public Handovers(StatusTrace status)
    {
        var intervals = status.Tasks.SelectMany(task => task.Intervals);
        var showsRunQueue = intervals.Any(interval => !interval.IsRunning);
        if (showsRunQueue)
            return;

        var running = intervals.Where(interval => interval.End > interval.Start).ToList();
        var ends = running.Select(interval => (interval.Core, interval.End)).ToHashSet();
        foreach (var interval in running)
        {
            if (ends.Contains((interval.Core, interval.Start)))
                _times.Add(interval.Start);
        }
    }

    public bool Contains(long time) => _times.Contains(time);

    /// <summary>Applies a correction of the host's clock.</summary>
    public void Retime(Func<long, long> correct) => _times = [.. _times.Select(correct)];
}
