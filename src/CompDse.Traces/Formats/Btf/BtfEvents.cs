namespace CompDse.Traces;

/// <summary>
/// Turns the lines of a BTF file into the events that concern scheduling. Runnables, signals and the scheduler's own
/// events add nothing to those.
/// </summary>
internal sealed class BtfEvents(BtfEntities entities, Findings findings)
{
    private const string CreationNote = "create";
    private const string Tick = "TICK";
    private const string PriorityPrefix = "pri:";

    /// <summary>The task that last triggered each stimulus, or null if that was no task.</summary>
    private readonly Dictionary<string, RtosTask?> _triggeredBy = [];

    /// <summary>The name of the queue or semaphore that is now at each address.</summary>
    private readonly Dictionary<string, string> _resourcesByAddress = [];

    private readonly Dictionary<RtosTask, RtosCore> _lastCores = [];

    public List<RtosEvent> All { get; } = [];

    /// <param name="line">The line.</param>
    /// <param name="time">Its picoseconds from the start of the trace.</param>
    public void Add(BtfLine line, long time)
    {
        var next = line switch
        {
            { IsOfTask: true, Source: Tick, Target: Tick } => new(RtosEventKind.Tick),
            { IsOfTask: true } => ReadTaskEvent(line),
            { Type: "STI" } => ReadStimulus(line),
            { Type: "EVENT", Action: "set_event" } => ReadSetEvent(line),
            { Type: "SEM", Action: "requestsemaphore" or "assigned" } => ReadLock(line, RtosEventKind.Lock),
            { Type: "SEM", Action: "released" } => ReadLock(line, RtosEventKind.Unlock),
            _ => null,
        };
        if (next is { Kind: not RtosEventKind.Signal, Task: { } task, Core: { } core })
            _lastCores[task] = core;
        if (next is { } found)
            All.Add(found with { Time = time, Line = line.Location.Line });

        // Early versions of the TA Simulator spell the action so.
        if (line is { Type: "C", Action: "set_frequency" or "set_frequence" })
            SetFrequency(line);
    }

    private static RtosEventKind? KindOf(string action) =>
        action switch
        {
            "activate" => RtosEventKind.Activate,
            "mtalimitexceeded" => RtosEventKind.Skip,
            "start" => RtosEventKind.Start,
            "resume" or "poll_parking" => RtosEventKind.Resume,
            "preempt" or "park" => RtosEventKind.Preempt,
            "terminate" => RtosEventKind.Terminate,
            "wait" => RtosEventKind.Wait,
            "release" => RtosEventKind.Release,
            "poll" => RtosEventKind.Spin,
            _ => null,
        };

    /// <summary>Whether an action neither releases a job nor gives or takes a core.</summary>
    private static bool ChangesNothing(string action) =>
        action is "run" or "release_parking" or "interrupt_suspended" or "nowait"
        || action.EndsWith("migration", StringComparison.Ordinal);

    /// <summary>
    /// The FreeRTOS trace logger writes a task's creation as a preemption with a note such as "create pri:3". Its early
    /// versions have the note "task_create", and a start too.
    /// </summary>
    private static bool IsCreation(BtfLine line) => line.Note.Split(' ')[0] is CreationNote or "task_create";

    private RtosEvent? ReadLock(BtfLine line, RtosEventKind kind) =>
        new(kind) { Task = entities.FindTask(line.Source), Resource = line.Target };

    private RtosEvent? ReadTaskEvent(BtfLine line)
    {
        var task = entities.TargetOf(line);
        if (KindOf(line.Action) is not { } kind)
        {
            if (!ChangesNothing(line.Action))
                ReportUnknownAction(line);
            return null;
        }

        var next = new RtosEvent(kind) { Task = task, Instance = line.Instance };
        return kind switch
        {
            RtosEventKind.Activate or RtosEventKind.Skip => next with { Actor = ActorOf(line) },
            RtosEventKind.Start or RtosEventKind.Preempt when IsCreation(line) => ReadCreation(line, task),
            RtosEventKind.Start or RtosEventKind.Resume or RtosEventKind.Preempt => next with { Core = CoreOf(line) },
            _ => next,
        };
    }

    private RtosEvent ReadCreation(BtfLine line, RtosTask task)
    {
        if (line.Note.Split(PriorityPrefix) is [_, var digits] && FieldText.TryDigits(digits, out var urgency))
            task.StatedUrgency = urgency;

        return new(RtosEventKind.Signal) { Task = task, Core = CoreOf(line) };
    }

    /// <summary>The task that is an event's source, or that triggered the stimulus which is its source.</summary>
    private RtosTask? ActorOf(BtfLine line) =>
        _triggeredBy.TryGetValue(line.Source, out var trigger) ? trigger : entities.FindTask(line.Source);

    private RtosCore CoreOf(BtfLine line)
    {
        var label = FreeRtosLabel.Of(line.Target) ?? FreeRtosLabel.Of(line.Source);
        var name = label?.Core ?? line.Source;
        var predecessor = entities.FindTask(name);
        if (predecessor is null && name != "")
            return entities.CoreNamed(name, line.Location);

        // Some tracers give the task that has left the core as the source of a switch.
        if (predecessor is not null && _lastCores.TryGetValue(predecessor, out var core))
            return core;
        if (entities.Cores is [var only])
            return only;

        throw new CompDseException(
            ErrorCode.TraceValue,
            $"the source of this '{line.Action}' is no core. Export the trace with the core as the source.",
            line.Location
        );
    }

    private RtosEvent? ReadSetEvent(BtfLine line)
    {
        if (entities.FindTask(line.Note) is not { } owner)
            return null;

        return new(RtosEventKind.Signal) { Task = owner, Actor = ActorOf(line) };
    }

    /// <summary>
    /// The FreeRTOS trace logger writes the calls of its kernel as stimuli, with the call in the note.
    /// </summary>
    private RtosEvent? ReadStimulus(BtfLine line)
    {
        _triggeredBy[line.Target] = entities.FindTask(line.Source);
        return (line.Target, line.Note.Split(' ')) switch
        {
            (Tick, _) => new(RtosEventKind.Tick),
            ("task", ["resume", ..]) => ReadResumption(line),
            ("queue" or "sem" or "mutex", [var call, var address]) => ReadQueueCall(line, call, address),
            _ => null,
        };
    }

    private RtosEvent? ReadResumption(BtfLine line)
    {
        if (FreeRtosLabel.KeyInNote(line.Note) is not { } key || entities.FindTask(key) is not { } task)
            return null;

        return new(RtosEventKind.Signal) { Task = task, Core = CoreOf(line) };
    }

    private RtosEvent? ReadQueueCall(BtfLine line, string call, string address)
    {
        // A new queue may get the address of one that was deleted.
        if (call == CreationNote || !_resourcesByAddress.ContainsKey(address))
            _resourcesByAddress[address] = $"{line.Target} of line {line.Location.Line}";

        if (call is not ("send" or "give" or "recv" or "take"))
            return null;

        var kind = call is "send" or "give" ? RtosEventKind.Give : RtosEventKind.Take;
        return new(kind) { Core = CoreOf(line), Resource = _resourcesByAddress[address] };
    }

    private void SetFrequency(BtfLine line)
    {
        if (!FieldText.TryFrequency(line.Note, out var hertz))
        {
            throw new CompDseException(
                ErrorCode.TraceValue,
                $"'{FieldText.Excerpt(line.Note)}' is no frequency. Give the core's hertz in the last field.",
                line.Location
            );
        }

        var core = entities.CoreNamed(line.Target, line.Location);
        core.Hertz ??= hertz;
        if (core.Hertz != hertz)
        {
            findings.Add(
                ErrorCode.RtosAssumption,
                line.Location,
                $"the frequency of '{core.Name}' changes",
                "The model keeps the first frequency, and counts all running time at it. Trace with a fixed clock."
            );
        }
    }

    private void ReportUnknownAction(BtfLine line) =>
        findings.AddSkipped(
            line.Location,
            count: 1,
            "event",
            $"BTF gives a task no action such as '{FieldText.Excerpt(line.Action)}'",
            "Check that the file is whole, and that it follows the specification."
        );
}
