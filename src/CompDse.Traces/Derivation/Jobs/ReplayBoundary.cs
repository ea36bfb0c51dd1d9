namespace CompDse.Traces;

/// <summary>Separates the threads that have become tasks from the processes that are still replayed.</summary>
internal static class ReplayBoundary
{
    /// <summary>
    /// The endpoint whose messages stand for those that a replayed process got from a thread of tasks.
    /// </summary>
    private const string TracedTimes = "traced-times";

    /// <summary>
    /// Takes the calls from the threads of tasks. What a replayed process exchanged with them is no part of any job, as
    /// at start-up. Its sends become computation, and its receives keep their traced times.
    /// </summary>
    public static void Detach(List<ActiveThread> threads, TracedMode mode)
    {
        var endpoint = mode.Vocabulary.NumberPeerName(TracedTimes);
        var detached = threads.Select(thread => thread.Index).ToHashSet();
        var replayed = mode.Processes.Where((_, index) => !detached.Contains(index)).ToList();
        foreach (var process in replayed)
        {
            foreach (ref var call in process.Calls.AsSpan())
            {
                if (!call.IsMessage || call.Pairing != Pairing.Paired || !detached.Contains(call.Partner.Process))
                    continue;

                call.Pairing = call.Class == CallClass.Send ? Pairing.None : Pairing.Environment;
                call.Source = endpoint;
            }
        }

        foreach (var thread in threads)
        {
            thread.Process.Calls = [];
            thread.Process.PeriodicTimers.All.Clear();
        }

        AwaitEndOfTasks(replayed, threads.Max(thread => thread.Activations[^1].End), endpoint, mode);
    }

    /// <summary>
    /// A run ends with its last replayed process, so one of them waits until the threads of tasks ended in the trace.
    /// </summary>
    private static void AwaitEndOfTasks(List<TracedProcess> replayed, long end, int endpoint, TracedMode mode)
    {
        var last = replayed.MaxBy(process => process.LastRecord);
        if (last is null)
            return;

        var receive = new Call
        {
            Class = CallClass.Receive,
            Pairing = Pairing.Environment,
            Source = endpoint,
            Start = mode.Span.End,
            End = mode.Span.End,
            Instant = end,
        };
        last.Calls = [.. last.Calls, receive];
    }
}
