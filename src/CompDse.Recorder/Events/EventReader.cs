using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>Steps through the records that one core's ring held.</summary>
internal sealed class EventReader(int core, Stream file)
{
    private const int Header = 8,
        Sample = 9,
        Loss = 2,
        FieldsLengthOffset = 16,
        FieldsOffset = 20;

    private readonly byte[] _buffer = new byte[1 << 18];
    private int _start,
        _next,
        _end;

    public int Core => core;

    public long Time { get; private set; }

    public long Lost { get; private set; }

    /// <summary>The trace point's own bytes, valid until the next step.</summary>
    public ReadOnlySpan<byte> Fields => _buffer.AsSpan((_start + FieldsOffset)..EndOfFields);

    /// <summary>Empty unless the subscription asked for it, and valid until the next step.</summary>
    public UserStack Stack => UserStack.Parse(_buffer.AsSpan(EndOfFields.._next));

    private int EndOfFields => _start + FieldsOffset + Field<int>(FieldsLengthOffset);

    /// <summary>Gives the events of all cores in order of time.</summary>
    public static void Merge(List<EventReader> readers, Action<EventReader> take)
    {
        var queue = new PriorityQueue<EventReader, long>(
            readers.Where(reader => reader.MoveNext()).Select(reader => (reader, reader.Time))
        );
        while (queue.TryDequeue(out var reader, out _))
        {
            var limit = queue.TryPeek(out _, out var next) ? next : long.MaxValue;
            var hasMore = true;
            for (; hasMore && reader.Time <= limit; hasMore = reader.MoveNext())
                take(reader);
            if (hasMore)
                queue.Enqueue(reader, reader.Time);
        }
    }

    private bool MoveNext()
    {
        for (_start = _next; Holds(Header) && Field<ushort>(6) is >= Header and var size && Holds(size); _start = _next)
        {
            _next = _start + size;
            Lost += Field<int>(0) == Loss ? Field<long>(16) : 0;
            if (Field<int>(0) == Sample)
            {
                Time = Field<long>(Header);
                return true;
            }
        }

        return false;
    }

    private T Field<T>(int offset)
        where T : unmanaged => MemoryMarshal.Read<T>(_buffer.AsSpan(_start + offset));

    private bool Holds(int bytes)
    {
        if (_end - _start < bytes)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            _end += file.ReadAtLeast(_buffer.AsSpan(_end), bytes, throwOnEndOfStream: false);
        }

        return _end - _start >= bytes;
    }
}
