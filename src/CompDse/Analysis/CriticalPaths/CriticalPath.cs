namespace CompDse;

/// <summary>Walks back from the end of a run, always to whatever a burst had to wait for longest.</summary>
internal sealed class CriticalPath
{
    private readonly RecordedRun _run;
    private readonly Script _script;
    private readonly IReadOnlyList<Host> _hosts;
    private readonly List<PathPart> _parts = [];

    // The slice that ended in writing each message or in setting each timer, and the message that each step took.
    private readonly Place[] _writers,
        _setters;
    private readonly int[] _taken;

    private CriticalPath(RecordedRun run)
    {
        _run = run;
        _script = Script.Of(run.Design);
        _hosts = run.Design.Platform.Hosts;
        _writers = new Place[_script.MessageBytes.Length];
        _setters = new Place[_script.TimerDurations.Length];
        _taken = new int[_script.Steps.Length];
        NumberMessages();
    }

    public static List<PathPart> Of(RecordedRun run)
    {
        var path = new CriticalPath(run);
        var last = Array.FindIndex(run.Slices, slices =>
            slices is [.., var slice] && slice.End == run.Makespan.TotalPicoseconds
        );
        for (Place? at = last < 0 ? null : new(last, run.Slices[last].Count - 1); at is { } place; )
            at = path.Explain(place);
        path._parts.Reverse();
        return path._parts;
    }

    private void NumberMessages()
    {
        int[] written = [.. _script.FirstMessage],
            read = [.. _script.FirstMessage];
        foreach (var client in _script.Clients.SelectMany(clients => clients))
            client.Steps.ForEach(step => _taken[step] = read[client.Channel]++);

        foreach (var (process, slices) in _run.Slices.Index())
        {
            foreach (
                var at in Enumerable
                    .Range(0, slices.Count)
                    .Where(at => at + 1 == slices.Count || slices[at + 1].Step != slices[at].Step)
            )
            {
                var (_, wait, then) = _script.Steps[slices[at].Step];
                if (wait.Kind is Trigger.Channel or Trigger.Environment)
                {
                    _taken[slices[at].Step] = read[
                        wait.Kind == Trigger.Channel ? wait.Index : _script.EnvironmentMessages[wait.Index].Channel
                    ]++;
                }
                if (then.Kind == Trigger.Channel)
                    _writers[written[then.Index]++] = new(process, at);
                else if (then.Kind == Trigger.Timer)
                    _setters[then.Index] = new(process, at);
            }
        }
    }

    /// <summary>Adds a slice and the waits before it.</summary>
    /// <returns>The slice at whose end those waits began, or null at the start of the run.</returns>
    private Place? Explain(Place place)
    {
        var slice = SliceAt(place);
        Place? previous = place.Slice > 0 ? place with { Slice = place.Slice - 1 } : null;
        Add(Cause.Computing, place.Process, slice.Start, slice.End);

        var (cause, arrival, origin) = Awaited(slice.Step);
        Add(Cause.WaitingForCore, place.Process, Math.Max(arrival, EndOf(previous)), slice.Start);
        if (arrival <= EndOf(previous))
            return previous;

        Add(cause, place.Process, EndOf(origin), arrival);
        return origin;
    }

    private (Cause Cause, long Arrival, Place? Origin) Awaited(int step) =>
        _script.Steps[step].Wait switch
        {
            { Kind: Trigger.None } => default,
            { Kind: Trigger.Timer, Index: var timer } => (Cause.Timers, _run.State.Timers[timer].Time, _setters[timer]),
            { Kind: Trigger.Environment, Index: var reply } => (
                Cause.Environment,
                _run.State.ArrivalOf(_taken[step]),
                _script.EnvironmentMessages[reply].Anchor is >= 0 and var anchor ? _writers[anchor] : null
            ),
            _ => (Cause.Network, _run.State.ArrivalOf(_taken[step]), _writers[_taken[step]]),
        };

    private Slice SliceAt(Place place) => _run.Slices[place.Process][place.Slice];

    private long EndOf(Place? place) => place is { } known ? SliceAt(known).End : 0;

    private void Add(Cause cause, int index, long start, long end)
    {
        if (start == end)
            return;

        var process = _run.Design.Workload.Processes[index];
        if (_parts is [.., var later] && later.Cause == cause && later.Process == process)
        {
            end += later.Length.TotalPicoseconds;
            _parts.RemoveAt(_parts.Count - 1);
        }

        _parts.Add(new(cause, process, _hosts[_run.Processes[index].Host], start, end));
    }

    private readonly record struct Place(int Process, int Slice);
}
