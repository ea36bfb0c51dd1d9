using static CompDse.AmaltheaItem;

namespace CompDse;

/// <summary>
/// Reads the activity graph of a process, and those of the runnables that it calls. Up to version 0.9.4 processes and
/// runnables have graphs of different classes, which differ only in their names.
/// </summary>
internal sealed class AmaltheaGraphReader(AmaltheaDocument document, AmaltheaTriggers triggers)
{
    private readonly AmaltheaModes _modes = new(document);
    private readonly AmaltheaRemarks _remarks = document.Remarks;
    private readonly Stack<AmaltheaElement> _callers = [];
    private AmaltheaProcess _process = null!;
    private int _itemCount;
    private int _depth;

    /// <summary>The items behind the counter of an element, if it has one.</summary>
    public static List<AmaltheaItem> Counted(AmaltheaElement element, List<AmaltheaItem> items)
    {
        if (element.One("counter") is not { } counter || counter.Count("prescaler") <= 1 || items.Count == 0)
            return items;

        var prescaler = counter.Count("prescaler");
        return [new Counting(counter, [items, []], prescaler, counter.Count("offset") % prescaler)];
    }

    public void ReadGraphOf(AmaltheaProcess process)
    {
        _process = process;
        process.Items.AddRange(ReadItemsOf(process.Element));
    }

    public void ReadCalls(AmaltheaProcess process, IEnumerable<AmaltheaElement> runnables)
    {
        _process = process;
        process.Items.AddRange(runnables.SelectMany(ReadRunnable));
    }

    private static IEnumerable<AmaltheaElement> ItemElementsOf(AmaltheaElement owner)
    {
        var graph = owner.One("activityGraph") ?? owner.One("callGraph") ?? owner;
        return graph.Children.Where(child => child.IsItem);
    }

    /// <summary>Whether nothing of its process follows an item.</summary>
    private static bool IsLast(AmaltheaElement item)
    {
        if (item.Type is "Task" or "ISR")
            return true;
        if (item.Type is "Runnable" or "WhileLoop" || item.Parent is null)
            return false;

        var isFollowed = item.IsItem && item.Parent.Children.Last(child => child.IsItem) != item;
        return !isFollowed && IsLast(item.Parent);
    }

    private static bool IsAlwaysOne(AmaltheaElement statistic) =>
        statistic.Number("value") == 1 || (statistic.Number("min") == 1 && statistic.Number("max") == 1);

    private List<AmaltheaItem> ReadItemsOf(AmaltheaElement owner)
    {
        _depth++;
        List<AmaltheaItem> items = [];
        foreach (var element in ItemElementsOf(owner))
        {
            CheckLimits(element);
            items.AddRange(Counted(element, ReadItem(element)));
        }

        _depth--;
        return items;
    }

    private void CheckLimits(AmaltheaElement element)
    {
        _itemCount++;
        if (_itemCount > Limits.AmaltheaItems || _depth > Limits.NestedSteps)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"with all calls expanded, the tasks have more than {Limits.AmaltheaItems} items, or nest them more than "
                    + $"{Limits.NestedSteps} deep. Give the innermost calls as ticks of their callers.",
                element.Location
            );
        }
    }

    private List<AmaltheaItem> ReadItem(AmaltheaElement item) =>
        item.Type switch
        {
            "Ticks" or "ExecutionNeed" => [new Execution(item)],
            "Group" or "CallSequence" => ReadGroup(item),
            "RunnableCall" or "TaskRunnableCall" => ReadCall(item, "runnable"),
            "SynchronousServerCall" => ReadCall(item, "serverRunnable"),
            "LabelAccess" => ReadLabelAccess(item),
            "SenderReceiverRead" => ReadAccess(item, "label", "read"),
            "SenderReceiverWrite" => ReadAccess(item, "label", "write"),
            "ChannelReceive" => ReadAccess(item, "data", "receive"),
            "ChannelSend" => ReadAccess(item, "data", "send"),
            "InterProcessTrigger" => TriggersAfter(document.RequiredTarget(item, "stimulus"), eventType: ""),
            "CustomEventTrigger" => TriggersAfter(document.RequiredTarget(item, "event"), eventType: ""),
            "ModeLabelAccess" => ReadModeLabelAccess(item),
            "SetEvent" => [.. EventsOf(item).Select(set => new SetEvent(set, document.Target(item, "process")))],
            "ClearEvent" => [.. EventsOf(item).Select(cleared => new ClearEvent(cleared))],
            "WaitEvent" => ReadWait(item),
            "ProbabilitySwitch" or "RunnableProbabilitySwitch" => ReadProbabilitySwitch(item),
            "Switch" or "ModeSwitch" or "RunnableModeSwitch" => ReadModeSwitch(item),
            "WhileLoop" => ReadLoop(item),
            _ => ReadWithoutEffect(item),
        };

    private List<AmaltheaItem> ReadWithoutEffect(AmaltheaElement item)
    {
        switch (item.Type)
        {
            case "SemaphoreAccess":
                _process.Semaphores.Add(document.RequiredTarget(item, "semaphore"));
                break;
            case "SchedulePoint" when _process.IsPreemptive:
            case "TerminateProcess" when IsLast(item):
            case "ModeLabelAssignment" or "LocalModeLabelAssignment":
                break;
            default:
                _remarks.Unmodelled($"the items of the class '{item.Type}' in {{0}}. Jobs pass over them.", item);
                break;
        }

        return [];
    }

    private List<AmaltheaItem> ReadGroup(AmaltheaElement group)
    {
        var items = ReadItemsOf(group);
        if (group.Text("interruptible") == "false" && Within(items).Any(item => item is Execution))
        {
            _remarks.Unmodelled(
                "the groups in {0} that cannot be interrupted. They can be preempted like other work.",
                group
            );
        }

        return items;
    }

    private List<AmaltheaItem> ReadCall(AmaltheaElement call, string role)
    {
        if (call.One("statistic")?.One("statistic") is { } calls && !IsAlwaysOne(calls))
            _remarks.Unmodelled("the statistics of how often {0} makes a call. Each call is made once.", call);

        var runnable = document.RequiredTarget(call, role);
        if (_callers.Contains(runnable))
            throw call.Error($"the runnable '{runnable.Name}' calls itself, so its work has no end. Remove this call.");

        return ReadRunnable(runnable);
    }

    private List<AmaltheaItem> ReadRunnable(AmaltheaElement runnable)
    {
        var runs = _modes.Holds(runnable.One("executionCondition"));
        if (runs == false)
            return [];

        _callers.Push(runnable);
        List<AmaltheaItem> items =
        [
            new Call(runnable),
            .. TriggersAfter(runnable, "start"),
            .. ReadItemsOf(runnable),
            .. TriggersAfter(runnable, "terminate"),
        ];
        _callers.Pop();
        return runs == true ? items : ByMode(runnable, [items, []]);
    }

    private List<AmaltheaItem> ReadLabelAccess(AmaltheaElement access)
    {
        if (access.Text("access") is "read" or "write")
            return ReadAccess(access, "data", access.Text("access")!);

        _remarks.Assumed(
            "{0} has an access to a label that is neither a read nor a write, so no data passes there.",
            access
        );
        return [];
    }

    private List<AmaltheaItem> ReadAccess(AmaltheaElement access, string role, string eventType)
    {
        var policy = access.One("transmissionPolicy");
        if ((policy?.Number("chunkProcessingTicks") ?? policy?.Number("chunkProcessingInstructions")) > 0)
            _remarks.Unmodelled("the ticks of the transmission policies in {0}. Those accesses take no time.", access);

        var data = document.RequiredTarget(access, role);
        return [new Access(access, data, IsWrite: eventType is "write" or "send"), .. TriggersAfter(data, eventType)];
    }

    private List<AmaltheaItem> ReadModeLabelAccess(AmaltheaElement access)
    {
        var eventType = access.Text("access") is null or "set" ? "write" : access.Text("access")!;
        return TriggersAfter(document.RequiredTarget(access, "data"), eventType);
    }

    private List<AmaltheaItem> TriggersAfter(AmaltheaElement subject, string eventType) =>
        [.. triggers.After(subject, eventType, _process, _callers.FirstOrDefault())];

    private List<AmaltheaElement> EventsOf(AmaltheaElement item) =>
        item.One("eventMask") is { } mask ? document.Targets(mask, "events") : [];

    private List<AmaltheaItem> ReadWait(AmaltheaElement wait)
    {
        if (wait.Text("waitingBehaviour") == "active")
        {
            _remarks.Unmodelled(
                "the active waiting of {0}. A job leaves its core to others while it waits for an event.",
                wait
            );
        }

        var events = EventsOf(wait);
        if (events.Count > 1 && wait.Text("maskType") == "OR")
        {
            _remarks.Unmodelled(
                "the waiting of {0} for any of several events. A job waits for the first of the list.",
                wait
            );
            events = events[..1];
        }

        return [.. events.Select(awaited => new WaitEvent(wait, awaited))];
    }

    private List<AmaltheaItem> ReadProbabilitySwitch(AmaltheaElement choice)
    {
        var entries = choice.All("entries").Where(entry => entry.Number("probability") > 0).ToList();
        if (entries.Count == 0 && choice.One("entries") is not null)
        {
            throw choice.Error(
                $"no entry of this switch of '{choice.OwnerName}' has a probability above zero. Give each entry one."
            );
        }

        var paths = entries.ConvertAll(ReadItemsOf);
        var weights = entries.ConvertAll(entry => (double)entry.Number("probability")!);
        return paths.Count > 1 ? [new Branching(choice, paths, weights)] : paths.FirstOrDefault([]);
    }

    /// <summary>The first entry whose condition holds is taken, and else the default.</summary>
    private List<AmaltheaItem> ReadModeSwitch(AmaltheaElement choice)
    {
        List<List<AmaltheaItem>> paths = [];
        foreach (var entry in choice.All("entries"))
        {
            var holds = entry.One("condition") is { } condition ? _modes.Holds(condition) : null;
            if (holds != false)
                paths.Add(ReadItemsOf(entry));
            if (holds == true)
                return ByMode(choice, paths);
        }

        paths.Add(choice.One("defaultEntry") is { } otherwise ? ReadItemsOf(otherwise) : []);
        return ByMode(choice, paths);
    }

    private List<AmaltheaItem> ByMode(AmaltheaElement choice, List<List<AmaltheaItem>> paths)
    {
        if (paths.Count == 1 || paths.TrueForAll(path => path.Count == 0))
            return paths[0];

        if (Within(paths.SelectMany(path => path)).Any(item => item is not (Call or Alternatives)))
        {
            _remarks.Unmodelled(
                "the changes of mode that choose the paths of {0}. "
                    + "A run takes each path equally often, and a bound the longest.",
                choice
            );
        }

        return [new Branching(choice, paths, paths.ConvertAll(_ => 1.0))];
    }

    private List<AmaltheaItem> ReadLoop(AmaltheaElement loop)
    {
        if (_modes.Holds(loop.One("condition")) == false)
            return [];

        _remarks.Unmodelled("how often the loops of {0} repeat. Each loop runs once.", loop);
        return ReadItemsOf(loop);
    }
}
