namespace CompDse.Traces.Following;

/// <summary>
/// An <c>eventfd</c>. A read that succeeds depends on the writes that it takes, even if the reader did not have to
/// wait.
/// </summary>
/// <param name="isSemaphore">Whether a read takes one write, and not all.</param>
internal sealed class EventCounter(bool isSemaphore)
{
    private readonly Queue<ThreadAction> _writes = [];

    /// <summary>A write counts from its start, since a reader may take it before the call returns.</summary>
    public void Write(RecordedThread thread, long time) => _writes.Enqueue(new(thread, time));

    public void Read(RecordedThread reader, Invocation call, long now)
    {
        var lastWriteByThread = new OrderedDictionary<RecordedThread, long>();
        while (_writes.TryDequeue(out var write))
        {
            lastWriteByThread[write.Thread] = write.Time;
            if (isSemaphore)
                break;
        }

        // The last write of each thread implies its earlier writes.
        foreach (var (writer, time) in lastWriteByThread.Where(write => write.Key != reader))
        {
            reader.DependOn(writer, time, "eventfd", call.NextMessageStart, now);
            call.NextMessageStart = now;
        }
    }
}
