namespace CompDse;

/// <summary>
/// Finds the critical path of a recorded run. It walks back from the end of the run, and goes from each slice (a
/// stretch of time in which a process held a core) to whatever that slice had to wait for longest.
/// </summary>
internal sealed class CriticalPath
{
    private readonly RecordedRun _run;
    private readonly Script _script;
    private readonly IReadOnlyList<Host> _hosts;
    private readonly List<PathPart> _partsLatestFirst = [];

    /// <summary>For each message, the slice that ended by writing it.</summary>
    private readonly SliceId[] _writerByMessage;

    /// <summary>For each setting of a timer, the slice that ended by setting it.</summary>
    private readonly SliceId[] _setterByTimer;

    /// <summary>For each step that waits for a message, the message that it took.</summary>
    private readonly int[] _messageByStep;

    private CriticalPath(RecordedRun run)
    {
        _run = run;
        _script = Script.Of(run.Design);
        _hosts = run.Design.Platform.Hosts;
        _writerByMessage = new SliceId[_script.MessageBytes.Length];
        _setterByTimer = new SliceId[_script.TimerDurations.Length];
        _messageByStep = new int[_script.Bursts.Length];
        MatchMessagesAndTimers();
    }

    /// <summary>Returns the parts of a run's critical path in order of time.</summary>
    public static List<PathPart> Of(RecordedRun run)
    {
        var path = new CriticalPath(run);
        var current = FindLastSlice(run);
        while (current is { } slice)
            current = path.AddSliceAndWaits(slice);

        path._partsLatestFirst.Reverse();
        return path._partsLatestFirst;
    }

    /// <summary>Returns a slice that ends at the makespan, or null if there is none.</summary>
    private static SliceId? FindLastSlice(RecordedRun run)
    {
        foreach (var (process, slices) in run.Slices.Index())
        {
            if (slices.Count > 0 && slices[^1].End == run.Makespan.TotalPicoseconds)
                return new SliceId(process, slices.Count - 1);
        }

        return null;
    }

    // A channel keeps its order, so its n-th read takes the message of its n-th write.
    private void MatchMessagesAndTimers()
    {
        int[] nextWrittenByChannel = [.. _script.FirstMessage];
        int[] nextReadByChannel = [.. _script.FirstMessage];
        foreach (var client in _script.Clients.SelectMany(clients => clients))
        {
            foreach (var step in client.Bursts)
                TakeMessage(step, client.Channel);
        }

        foreach (var (process, slices) in _run.Slices.Index())
        {
            for (var index = 0; index < slices.Count; index++)
            {
                // A step that was preempted has several slices, and its last slice stands for it.
                var step = slices[index].Burst;
                var endsStep = index + 1 == slices.Count || slices[index + 1].Burst != step;
                if (!endsStep)
                    continue;

                var wait = _script.Bursts[step].Wait;
                if (wait.Kind == SyncKind.Channel)
                    TakeMessage(step, wait.Index);
                else if (wait.Kind == SyncKind.Environment)
                    TakeMessage(step, _script.EnvironmentMessages[wait.Index].Channel);

                var output = _script.Bursts[step].Then;
                if (output.Kind == SyncKind.Channel)
                    WriteMessage(new SliceId(process, index), output.Index);
                else if (output.Kind == SyncKind.Timer)
                    _setterByTimer[output.Index] = new SliceId(process, index);
            }
        }

        void TakeMessage(int step, int channel)
        {
            _messageByStep[step] = nextReadByChannel[channel];
            nextReadByChannel[channel]++;
        }

        void WriteMessage(SliceId writer, int channel)
        {
            _writerByMessage[nextWrittenByChannel[channel]] = writer;
            nextWrittenByChannel[channel]++;
        }
    }

    /// <summary>Adds a slice and the waits before it to the path.</summary>
    /// <returns>The slice at whose end those waits began, or null at the start of the run.</returns>
    private SliceId? AddSliceAndWaits(SliceId id)
    {
        var slice = SliceOf(id);
        var workStart = slice.Start + Math.Min(slice.Owed, slice.End - slice.Start);
        AddPart(Cause.Computing, id.Process, workStart, slice.End);

        // The process became ready when its previous slice had ended and its message or timer had come.
        SliceId? previous = id.Index > 0 ? id with { Index = id.Index - 1 } : null;
        var previousEnd = EndOf(previous);
        var dependency = DependencyOf(slice.Burst);
        AddPart(Cause.WaitingForCore, id.Process, Math.Max(dependency.Arrival, previousEnd), workStart);
        if (dependency.Arrival <= previousEnd)
            return previous;

        AddPart(dependency.Cause, id.Process, EndOf(dependency.Origin), dependency.Arrival);
        return dependency.Origin;
    }

    private Dependency DependencyOf(int step)
    {
        var wait = _script.Bursts[step].Wait;

        // A step that waits for nothing could have begun at time 0.
        if (wait.Kind == SyncKind.None)
            return default;
        if (wait.Kind == SyncKind.Timer)
            return new Dependency(Cause.Timers, _run.State.Timers[wait.Index].Time, _setterByTimer[wait.Index]);

        var message = _messageByStep[step];
        var arrival = _run.State.ArrivalOf(message);
        if (wait.Kind != SyncKind.Environment)
            return new Dependency(Cause.Network, arrival, _writerByMessage[message]);

        // An endpoint's delay runs from the message that it answers, or else from the start of the run.
        var answeredMessage = _script.EnvironmentMessages[wait.Index].Anchor;
        SliceId? origin = answeredMessage >= 0 ? _writerByMessage[answeredMessage] : null;
        return new Dependency(Cause.Environment, arrival, origin);
    }

    private Slice SliceOf(SliceId id) => _run.Slices[id.Process][id.Index];

    private long EndOf(SliceId? id) => id is { } known ? SliceOf(known).End : 0;

    /// <summary>
    /// Adds a part unless it is empty, and merges it with the next part if cause and process are the same.
    /// </summary>
    private void AddPart(Cause cause, int processIndex, long start, long end)
    {
        if (start == end)
            return;

        var process = _run.Design.Workload.Processes[processIndex];
        if (_partsLatestFirst is [.., var next] && next.Cause == cause && next.Process == process)
        {
            end += next.Length.TotalPicoseconds;
            _partsLatestFirst.RemoveAt(_partsLatestFirst.Count - 1);
        }

        var host = _hosts[_run.Processes[processIndex].Host];
        _partsLatestFirst.Add(new PathPart(cause, process, host, start, end));
    }

    /// <summary>A slice, given by its process and its index among that process's slices.</summary>
    private readonly record struct SliceId(int Process, int Index);

    /// <summary>The message or timer that a step waited for.</summary>
    /// <param name="Cause">What the wait counts as.</param>
    /// <param name="Arrival">When the message arrived or the timer was due.</param>
    /// <param name="Origin">The slice at whose end the wait began, or null if it began at the start of the run.</param>
    private readonly record struct Dependency(Cause Cause, long Arrival, SliceId? Origin);
}
