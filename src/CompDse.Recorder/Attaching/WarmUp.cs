namespace CompDse.Recorder;

/// <summary>
/// Finds what each attached thread is doing at the very start of a recording. /proc shows each thread at a slightly
/// different moment, so its states are brought up to date by the events from before the start.
/// </summary>
internal sealed class WarmUp
{
    private readonly Transcript _transcript;
    private readonly EventDecoder _decoder;
    private readonly HashSet<int> _coresWithEvents = [];

    /// <param name="machine">The machine.</param>
    /// <param name="states">What /proc showed after the trace points had been switched on.</param>
    public WarmUp(Machine machine, List<ThreadSnapshot> states)
    {
        _transcript = new(machine);
        _decoder = new(_transcript, machine);
        new Adoption(_transcript, new Dictionary<int, ExistingProcess>(), time: 0).Adopt(states);
    }

    public void Decode(EventReader reader)
    {
        _coresWithEvents.Add(reader.Core);
        _decoder.DecodeCurrent(reader);
    }

    public IEnumerable<ThreadSnapshot> States()
    {
        // A thread that was made meanwhile is there twice, from /proc and from the event of its creation.
        var threads = _transcript.Threads.GroupBy(thread => thread.Id, (_, versions) => versions.Last());
        foreach (var thread in threads.Where(thread => !thread.HasEnded))
        {
            // /proc does not tell running from waiting for a core. A thread without events runs only on a core
            // that shows no other thread.
            var state = ThreadSnapshot.Of(thread);
            var isQueued = thread is { IsRunning: true, LastSeen: 0 } && !_coresWithEvents.Add(thread.Core);
            yield return isQueued ? state with { Core = null } : state;
        }
    }
}
