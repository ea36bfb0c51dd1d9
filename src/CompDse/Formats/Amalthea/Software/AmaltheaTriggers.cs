namespace CompDse;

/// <summary>
/// Knows which processes are released by an inter-process trigger, or by an event such as a label's write.
/// </summary>
internal sealed class AmaltheaTriggers
{
    private readonly AmaltheaDocument _document;
    private readonly ILookup<AmaltheaElement, Listener> _listenersBySubject;
    private readonly HashSet<AmaltheaElement> _fired = [];
    private readonly HashSet<(AmaltheaElement Stimulus, AmaltheaProcess Process)> _counted = [];

    public AmaltheaTriggers(AmaltheaDocument document, List<AmaltheaProcess> processes)
    {
        _document = document;
        _listenersBySubject = processes.SelectMany(ListenersOf).ToLookup(listener => listener.Subject);
    }

    /// <summary>The triggers that follow when something happens in a job.</summary>
    /// <param name="subject">The stimulus, custom event, label, channel or runnable.</param>
    /// <param name="eventType">
    /// What happens to it, such as <c>write</c>, or "" for a stimulus or a custom event.
    /// </param>
    /// <param name="process">The process of the job.</param>
    /// <param name="runnable">The runnable in which it happens, if it does in one.</param>
    public IEnumerable<AmaltheaItem> After(
        AmaltheaElement subject,
        string eventType,
        AmaltheaProcess process,
        AmaltheaElement? runnable
    )
    {
        foreach (var listener in _listenersBySubject[subject])
        {
            var awaited = listener.Event?.Text("eventType");
            var isOfType = eventType == "" || awaited is null or "_all_" || awaited == eventType;
            if (!isOfType || !Allows(listener, "process", process.Element) || !Allows(listener, "runnable", runnable))
                continue;

            _fired.Add(listener.Event ?? listener.Stimulus);
            var items = AmaltheaGraphReader.Counted(listener.Stimulus, [new AmaltheaItem.Trigger(listener.Process)]);
            if (items[0] is AmaltheaItem.Counting && !_counted.Add((listener.Stimulus, listener.Process)))
            {
                _document.Remarks.Unmodelled(
                    "the one counter of {0} for several triggers. Each trigger is counted by itself.",
                    listener.Stimulus
                );
            }

            yield return items[0];
        }
    }

    /// <summary>Whether the graphs that have been read fire a stimulus, by each of its events if it has any.</summary>
    public bool IsFired(AmaltheaElement stimulus) =>
        _document.Targets(stimulus, "triggeringEvents").DefaultIfEmpty(stimulus).All(_fired.Contains);

    /// <summary>An event may be limited to one process or one runnable.</summary>
    private bool Allows(Listener listener, string role, AmaltheaElement? actual) =>
        listener.Event is null || _document.Target(listener.Event, role) is not { } required || required == actual;

    private IEnumerable<Listener> ListenersOf(AmaltheaProcess process)
    {
        foreach (var stimulus in process.Stimuli)
        {
            if (stimulus.Type == "InterProcessStimulus")
                yield return new(stimulus, process, stimulus, Event: null);

            foreach (var trigger in _document.Targets(stimulus, "triggeringEvents"))
                yield return new(_document.Target(trigger, "entity") ?? trigger, process, stimulus, trigger);
        }
    }

    private sealed record Listener(
        AmaltheaElement Subject,
        AmaltheaProcess Process,
        AmaltheaElement Stimulus,
        AmaltheaElement? Event
    );
}
