namespace CompDse.Recorder;

/// <summary>
/// An <c>eventfd</c>. A read that succeeds depends on the writes that it takes, even if the reader did not have to
/// wait.
/// </summary>
/// <param name="isSemaphore">Whether a read takes one write, and not all.</param>
internal sealed class EventCounter(bool isSemaphore)
{
    private readonly Queue<(RecordedThread Thread, long Time)> _writes = [];

    /// <summary>A write counts from its start, since a reader may take it before the call returns.</summary>
    public void Write(RecordedThread thread, long time) => _writes.Enqueue((thread, time));

    public void Read(RecordedThread reader, Invocation call, long now)
    {
        var lastOfEach = new OrderedDictionary<RecordedThread, long>();
        while (_writes.TryDequeue(out var write))
        {
            lastOfEach[write.Thread] = write.Time;
            if (isSemaphore)
                break;
        }

        foreach (var (writer, time) in lastOfEach.Where(write => write.Key != reader))
        {
            reader.Follow(writer, time, "eventfd", call.Covered, now);
            call.Covered = now;
        }
    }
}
