namespace CompDse.Traces.Following;

/// <summary>
/// Makes threads depend on those that they join or meet at a barrier, whether or not they had to sleep.
/// </summary>
internal sealed class ThreadMeetings(List<RecordedThread> threads, SyncLog log)
{
    public void AddJoins()
    {
        foreach (var (thread, join) in CallsOf(SyncOperation.Join))
        {
            // A join that slept has its wake-up.
            var ended = log.JoinedBy(thread, join);
            if (ended is { HasEnded: true } && ended != thread && ended.LastCallStart <= join.Time)
                thread.DependOn(ended, Math.Min(ended.LastSeen, join.Time), "join", join.Time, join.Time);
        }
    }

    /// <summary>
    /// The last thread at a barrier wakes the others, and would have waited for them if it had been first.
    /// </summary>
    /// <returns>The threads that met.</returns>
    public List<RecordedThread> AddBarriers()
    {
        var met = new List<RecordedThread>();
        foreach (var atBarrier in CallsOf(SyncOperation.AwaitBarrier).GroupBy(entry => entry.Call.Target))
        {
            var members = atBarrier.Select(entry => entry.Thread).Distinct().ToList();
            var rounds = atBarrier.OrderBy(entry => entry.Call.Time).Chunk(members.Count).ToList();
            if (!rounds.TrueForAll(round => round.DistinctBy(entry => entry.Thread).Count() == members.Count))
                continue;

            met.AddRange(members);
            foreach (var round in rounds)
            {
                var (last, arrival) = round[^1];
                foreach (var (earlier, call) in round[..^1])
                    last.DependOn(earlier, call.Time, "barrier", arrival.Time, arrival.Time);
            }
        }

        return met;
    }

    private IEnumerable<(RecordedThread Thread, SyncCall Call)> CallsOf(SyncOperation operation) =>
        threads.SelectMany(thread =>
            log.CallsOf(thread).Where(call => call.Operation == operation).Select(call => (thread, call))
        );
}
