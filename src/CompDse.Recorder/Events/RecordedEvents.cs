namespace CompDse.Recorder;

/// <summary>The events that the rings of a stopped session have kept, up to the end of the recording.</summary>
internal sealed class RecordedEvents(SortedDictionary<int, Ring> ringsByCore, long endTime)
{
    /// <summary>How many events the kernel has dropped. It is known once the events have been visited.</summary>
    public long Lost { get; private set; }

    /// <summary>Visits the events in order of time, and closes the rings' files.</summary>
    public void Visit(Action<EventReader> visit)
    {
        var readers = new List<EventReader>();
        foreach (var (core, ring) in ringsByCore)
        {
            ring.Events.Position = 0;
            readers.Add(new(core, ring.Events));
        }

        EventReader.Merge(readers, reader =>
        {
            if (reader.Time <= endTime)
                visit(reader);
        });

        foreach (var ring in ringsByCore.Values)
            ring.Events.Dispose();
        Lost = readers.Sum(reader => reader.Lost) + ringsByCore.Values.Count(ring => ring.EndedFull);
    }
}
