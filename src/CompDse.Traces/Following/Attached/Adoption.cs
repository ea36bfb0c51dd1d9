namespace CompDse.Traces.Following;

/// <summary>Begins a transcript with threads that are already there, each in the middle of what it is doing.</summary>
/// <param name="transcript">A transcript that has followed no event yet.</param>
/// <param name="processes">What is known of the threads' processes, by their ids.</param>
/// <param name="time">The moment at which the transcript begins.</param>
internal sealed class Adoption(Transcript transcript, IReadOnlyDictionary<int, ExistingProcess> processes, long time)
{
    private readonly Dictionary<int, RecordedThread> _firstThreadByProcess = [];

    /// <param name="states">The threads in the order of their creation.</param>
    public void Adopt(IEnumerable<ThreadSnapshot> states)
    {
        transcript.AttachedAt = time;
        transcript.Others.Start = time;
        foreach (var state in states)
            Resume(Add(state), state);

        foreach (var (id, first) in _firstThreadByProcess)
        {
            if (
                processes.TryGetValue(id, out var process)
                && _firstThreadByProcess.TryGetValue(process.ParentId, out var parent)
            )
                parent.Group.Children[first.OwnId ?? id] = first.Group;
        }
    }

    /// <summary>
    /// The traces leave out a thread that has never run. This gives a turn of no length to each such thread that stands
    /// for a process whose other threads have run, or that has a part in a message.
    /// </summary>
    public void KeepIdleThreads(int core)
    {
        var firstOfActive = _firstThreadByProcess.Values.Where(first => first.Group.Threads.Exists(HasRun));
        var needed = firstOfActive.Union(transcript.Threads.Where(thread => thread.Calls.Count > 0));
        foreach (var thread in needed.Where(thread => !HasRun(thread)).ToList())
            thread.Turns.Add(new(time, time, core));

        static bool HasRun(RecordedThread thread) => thread.IsRunning || thread.Turns.Count > 0;
    }

    private RecordedThread Add(ThreadSnapshot state)
    {
        var thread = transcript.Adopt(state.Id, time, _firstThreadByProcess.GetValueOrDefault(state.ProcessId));
        thread.Name = state.Name;
        if (state.Priority is { } priority)
            thread.Priorities.Add(time, priority);

        var isFirst = _firstThreadByProcess.TryAdd(state.ProcessId, thread);
        if (!processes.TryGetValue(state.ProcessId, out var process))
            return thread;

        thread.IsOpaque = process.IsOpaque;
        thread.OwnId = process.OwnIdByThread.GetValueOrDefault(state.Id, state.Id);
        thread.Affinity = process.AffinityByThread.GetValueOrDefault(state.Id);
        if (isFirst)
        {
            foreach (var (number, file, closesOnExec) in process.Descriptors)
                thread.Descriptors.Open(number, file, closesOnExec);
        }

        return thread;
    }

    private void Resume(RecordedThread thread, ThreadSnapshot state)
    {
        var context = new EventContext(time, state.Core ?? StatusInterval.InRunQueue, state.Id);
        if (state.Call is not null)
            transcript.OnCallEntry(context, state.Call, state.Arguments);

        if (state.IsBlocked)
            thread.BeginWait(time, state.IsInterruptible);
        else if (state.Core is not null)
            thread.SeeRunning(context);
    }
}
