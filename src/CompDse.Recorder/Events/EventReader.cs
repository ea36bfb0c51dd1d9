using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>Steps through the records that one core's ring held, and stops at each event.</summary>
internal sealed class EventReader(int core, Stream file)
{
    // Every record begins with a struct perf_event_header, which has the record's type and size.
    private const int HeaderBytes = 8;
    private const int TypeOffset = 0;
    private const int SizeOffset = 6;

    // A PERF_RECORD_LOST has the number of events that the kernel has dropped.
    private const int LossRecord = 2;
    private const int LostCountOffset = 16;

    // A PERF_RECORD_SAMPLE has an event's time, the length of its fields, the fields, and perhaps a stack.
    private const int SampleRecord = 9;
    private const int TimeOffset = 8;
    private const int FieldsLengthOffset = 16;
    private const int FieldsOffset = 20;

    private readonly byte[] _buffer = new byte[1 << 18];
    private int _recordStart;
    private int _recordEnd;
    private int _bufferedEnd;

    public int Core => core;

    /// <summary>The time of the present event.</summary>
    public long Time { get; private set; }

    /// <summary>How many events the kernel has reported as dropped so far.</summary>
    public long Lost { get; private set; }

    /// <summary>The fields of the present event, which are valid until the next step.</summary>
    public EventFields Fields
    {
        get
        {
            var start = _recordStart + FieldsOffset;
            var end = start + Read<int>(FieldsLengthOffset);
            return new(_buffer.AsSpan(start..end), UserStack.Parse(_buffer.AsSpan(end.._recordEnd)));
        }
    }

    /// <summary>
    /// Visits the events of all cores in order of time. The action gets the reader that stands at each event.
    /// </summary>
    public static void Merge(List<EventReader> readers, Action<EventReader> visit)
    {
        var readersWithEvents = readers.Where(reader => reader.MoveNext());
        var queue = new PriorityQueue<EventReader, long>(readersWithEvents.Select(reader => (reader, reader.Time)));
        while (queue.TryDequeue(out var reader, out _))
        {
            // A reader goes on without the queue for as long as no other core has an earlier event.
            var limit = queue.TryPeek(out _, out var nextTime) ? nextTime : long.MaxValue;
            var hasMore = true;
            while (hasMore && reader.Time <= limit)
            {
                visit(reader);
                hasMore = reader.MoveNext();
            }

            if (hasMore)
                queue.Enqueue(reader, reader.Time);
        }
    }

    private bool MoveNext()
    {
        while (MoveToNextRecord())
        {
            var type = Read<int>(TypeOffset);
            if (type == SampleRecord)
            {
                Time = Read<long>(TimeOffset);
                return true;
            }

            if (type == LossRecord)
                Lost += Read<long>(LostCountOffset);
        }

        return false;
    }

    private bool MoveToNextRecord()
    {
        _recordStart = _recordEnd;
        if (!TryBuffer(HeaderBytes))
            return false;

        var size = Read<ushort>(SizeOffset);
        if (size < HeaderBytes || !TryBuffer(size))
            return false;

        _recordEnd = _recordStart + size;
        return true;
    }

    private T Read<T>(int offsetInRecord)
        where T : unmanaged => MemoryMarshal.Read<T>(_buffer.AsSpan(_recordStart + offsetInRecord));

    /// <summary>
    /// Makes sure that the first bytes of the present record are in the buffer, unless the file ends before.
    /// </summary>
    private bool TryBuffer(int bytes)
    {
        var buffered = _bufferedEnd - _recordStart;
        if (buffered >= bytes)
            return true;

        _buffer.AsSpan(_recordStart, buffered).CopyTo(_buffer);
        _recordStart = 0;
        _bufferedEnd = buffered + file.ReadAtLeast(_buffer.AsSpan(buffered), bytes, throwOnEndOfStream: false);
        return _bufferedEnd >= bytes;
    }
}
