namespace CompDse.Traces;

/// <summary>One task cannot go on before another has reached a point. Times are in picoseconds.</summary>
/// <param name="Source">The task that is waited for.</param>
/// <param name="SentAt">When that task reached the point.</param>
/// <param name="Target">The task that waits.</param>
/// <param name="TakenAt">When that task went on, which is never earlier.</param>
internal sealed record TaskDependency(RtosTask Source, long SentAt, RtosTask Target, long TakenAt);

/// <summary>
/// Pairs the takes of queues, semaphores and mutexes with the gives that made them possible. All three hand their
/// tokens on in order, and differ only in how many they begin with.
/// </summary>
internal sealed class QueueLog
{
    private readonly OrderedDictionary<string, Calls> _callsByQueue = [];

    /// <param name="call">A give or a take.</param>
    /// <param name="actor">The task that made the call, if it is known.</param>
    public void Add(RtosEvent call, RtosTask? actor)
    {
        if (!_callsByQueue.TryGetValue(call.Resource!, out var calls))
        {
            calls = new();
            _callsByQueue.Add(call.Resource!, calls);
        }

        var list = call.Kind == RtosEventKind.Give ? calls.Gives : calls.Takes;
        list.Add(actor is null ? null : new(actor, call.Time));
        calls.InitialTokens = Math.Max(calls.InitialTokens, calls.Takes.Count - calls.Gives.Count);
    }

    public IEnumerable<TaskDependency> Dependencies()
    {
        foreach (var calls in _callsByQueue.Values)
        {
            foreach (var pair in calls.Gives.Zip(calls.Takes.Skip(calls.InitialTokens)))
            {
                if (pair is ({ } give, { } take) && give.Actor != take.Actor)
                    yield return new(give.Actor, give.Time, take.Actor, take.Time);
            }
        }
    }

    /// <summary>The calls on one queue. A call of an unknown task is null.</summary>
    private sealed class Calls
    {
        public List<TaskAction?> Gives { get; } = [];

        public List<TaskAction?> Takes { get; } = [];

        /// <summary>The fewest tokens with which the queue can have begun.</summary>
        public int InitialTokens { get; set; }
    }
}
