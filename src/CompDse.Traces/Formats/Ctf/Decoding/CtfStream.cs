using System.Globalization;
using System.Text;

namespace CompDse.Traces.Ctf;

/// <summary>Reads the events of one stream file, in order. Its members describe the current event.</summary>
internal sealed class CtfStream : IDisposable
{
    private const uint PacketMagic = 0xc1fc1fc1;

    private readonly PacketHistory _packets;
    private readonly StreamWindow _window;
    private readonly FieldDecoder _decoder;
    private StreamClass? _streamClass;

    /// <summary>The position of the next packet, in bits.</summary>
    private long _nextPacket;

    /// <summary>How many of the decoded fields are the packet's. They stay from event to event.</summary>
    private int _packetFieldCount;

    /// <summary>The position at which reading stopped because only padding follows, in bits.</summary>
    private long? _paddingReached;

    private char[] _textBuffer = new char[256];

    public CtfStream(string path, TraceClass trace, PacketHistory packets, ReadProgress progress)
    {
        Path = path;
        Trace = trace;
        _packets = packets;
        _window = new StreamWindow(path, progress);
        _decoder = new FieldDecoder(_window, Fields, trace.IsBigEndian);
    }

    public string Path { get; }

    public TraceClass Trace { get; }

    public DecodedFields Fields { get; } = new();

    public EventClass Class { get; private set; } = null!;

    public ClockClass Clock => _streamClass!.Clock;

    /// <summary>The nanoseconds on the event's clock, without its origin.</summary>
    public long Time { get; private set; }

    private bool HasPacketHeaders => Trace.PacketHeader is not null || _streamClass?.PacketContext is not null;

    public bool MoveNext()
    {
        while (_window.Position >= _window.Limit)
        {
            if (_nextPacket >= _window.Length)
                return false;
            if (HasPacketHeaders && _nextPacket >= _window.PaddingStart)
                return StopAtPadding(_nextPacket);

            BeginPacket();
        }

        // An event without a header may well be all zeros.
        if (_streamClass!.EventHeader is not null && _window.Position >= _window.PaddingStart)
            return StopAtPadding(_window.Position);

        DecodeEvent(_streamClass);
        Time = ReadTime();
        return true;
    }

    /// <summary>
    /// The event's time on a trace's time base. The first event that is asked sets the base to the origin of its clock.
    /// </summary>
    public long TimeOn(TimeBase timeBase)
    {
        if (timeBase.Origin is null)
        {
            timeBase.Origin = Clock.Origin;
            timeBase.ClockId = Clock.Id;
        }

        // Traces of one clock state slightly different origins for it.
        if (Clock.Id is not null && Clock.Id == timeBase.ClockId)
            return Time;

        return Period.Shifted(Time, Clock.Origin - timeBase.Origin.Value, new(Path));
    }

    public bool HasField(string name) => Fields.Find(name) != DecodedFields.None;

    /// <summary>The bits of the integer field of this name, or null if the event has no such field.</summary>
    public long? Number(string name)
    {
        var index = Fields.Find(name);
        if (index == DecodedFields.None || Fields[index].Class is not NumberClass { IsFloat: false })
            return null;

        return Fields[index].Value;
    }

    /// <summary>The integers in the array of this name. There are none if the event has no such array.</summary>
    public List<long> NumbersIn(string name) => NumbersAt(Fields.Find(name));

    /// <summary>The integers or the bytes in the array at an index.</summary>
    public List<long> NumbersAt(int index)
    {
        if (index != DecodedFields.None && Fields[index].Class is BytesClass)
            return [.. Bytes(Fields[index]).ToArray().Select(octet => (long)octet)];

        var elements = Fields.MembersOf(index).Select(element => Fields[element]);
        return [.. elements.Where(element => element.Class is NumberClass).Select(element => element.Value)];
    }

    public ReadOnlySpan<byte> Bytes(in Field field) => _window.Bytes((int)field.Value, field.Length);

    /// <summary>
    /// A field as text: a string, an enumeration's label or a number. The text is valid until the next call.
    /// </summary>
    public ReadOnlySpan<char> Text(in Field field) =>
        field.Class switch
        {
            StringClass text => DecodeText(field, text.Encoding),
            BytesClass { Encoding: { } encoding } => DecodeText(field, encoding),
            BytesClass => Convert.ToHexStringLower(Bytes(field)),
            NumberClass { IsFloat: true } real => real.RealOf(field.Value).ToString("R", CultureInfo.InvariantCulture),
            NumberClass integer => LabelOrDigits(integer, field.Integer),
            _ => [],
        };

    /// <summary>The text of the field of this name, which is empty if the event has no such field.</summary>
    public ReadOnlySpan<char> TextOrEmpty(string name)
    {
        var index = Fields.Find(name);
        return index == DecodedFields.None ? [] : Text(Fields[index]);
    }

    /// <summary>Reports, after the last event, the padding at the end of the file, if there is any.</summary>
    public void ReportPadding(Findings findings)
    {
        if (_paddingReached is not { } position)
            return;

        var fill = _window.PaddingByte == 0 ? "zeros" : "0xFF";
        var size = Wording.Count((_window.Length - position) / 8, "byte");
        findings.Add(
            ErrorCode.SkippedInput,
            new(Path),
            $"from byte {Wording.Number(position / 8)} on, the rest of this stream is {fill} ({size})",
            "That part was taken for the unused end of a buffer, and has no events."
        );
    }

    public void Dispose() => _window.Dispose();

    /// <returns>False, as no event follows.</returns>
    private bool StopAtPadding(long position)
    {
        _paddingReached = position;
        return false;
    }

    private void DecodeEvent(StreamClass streamClass)
    {
        var start = _window.Position;
        _window.BeginEvent();
        Fields.Rewind(Scope.EventHeader, _packetFieldCount);

        _decoder.Header.EventClassId = null;
        _decoder.Decode(Scope.EventHeader, streamClass.EventHeader);
        Class = ChooseClass(streamClass.Events, _decoder.Header.EventClassId, "event");

        _decoder.Decode(Scope.CommonContext, streamClass.CommonContext);
        _decoder.Decode(Scope.SpecificContext, Class.Context);
        _decoder.Decode(Scope.Payload, Class.Payload);
        if (_window.Position == start)
            throw _window.Error("an event has no length");
    }

    private long ReadTime()
    {
        Int128 time = _decoder.Header.Ticks;
        if (Clock.Hertz != Period.NanosecondsInASecond)
            time = time * Period.NanosecondsInASecond / Clock.Hertz;
        if (time + Math.Max(Clock.Origin, 0) >= Period.Latest)
            throw TimeTooLate();

        return (long)time;
    }

    private void BeginPacket()
    {
        var start = _nextPacket;
        _window.BeginPacket(start);
        Fields.Rewind(Scope.PacketHeader, count: 0);

        // Only the clock goes on from packet to packet.
        ref var header = ref _decoder.Header;
        header = new HeaderValues { Ticks = header.Ticks };
        _decoder.Decode(Scope.PacketHeader, Trace.PacketHeader);
        if (header.Magic is not (null or PacketMagic))
            throw _window.Error("a packet does not begin with CTF's magic number");

        _streamClass = ChooseClass(Trace.Streams, header.StreamClassId, "stream");
        _decoder.Decode(Scope.PacketContext, _streamClass.PacketContext);
        _packetFieldCount = Fields.Count;
        SetPacketBounds(start, header);
    }

    private void SetPacketBounds(long start, in HeaderValues header)
    {
        // Without lengths, the packet is the rest of the file.
        var restOfFile = (ulong)(_window.Length - start);
        var content = header.ContentLength ?? header.TotalLength ?? restOfFile;
        var contentInWholeBytes = (content + 7) & ~7UL;
        var total = header.TotalLength ?? contentInWholeBytes;
        var headerLength = (ulong)(_window.Position - start);
        if (content > total || total % 8 != 0 || total == 0 || content < headerLength)
            throw _window.Error($"a packet of {total} bits claims {content} bits of content");
        if (content > restOfFile)
            throw _window.CutOff();

        // A packet that has been read before is treated as empty.
        var isNew = _packets.Add(Trace, Path, header);
        _window.Limit = isNew ? start + (long)content : _window.Position;
        _nextPacket = start + (long)Math.Min(total, restOfFile);
    }

    // A header need not have an id if there is only one class to choose.
    private T ChooseClass<T>(Dictionary<long, T> classes, ulong? id, string kind)
    {
        if (id is null && classes.Count == 1)
            return classes.Values.First();
        if (!classes.TryGetValue((long)(id ?? 0), out var chosen))
            throw _window.Error($"the metadata has no {kind} with the id {id ?? 0}");

        return chosen;
    }

    private ReadOnlySpan<char> DecodeText(in Field field, Encoding encoding)
    {
        if (_textBuffer.Length <= field.Length)
            _textBuffer = new char[field.Length + 1];

        var length = encoding.GetChars(Bytes(field), _textBuffer);
        var text = _textBuffer.AsSpan(0, length);
        var terminator = text.IndexOf('\0');
        return terminator < 0 ? text : text[..terminator];
    }

    private ReadOnlySpan<char> LabelOrDigits(NumberClass type, Int128 value)
    {
        foreach (var (label, range) in type.Labels)
        {
            if (range.Contains(value))
                return label;
        }

        value.TryFormat(_textBuffer, out var length, format: default, CultureInfo.InvariantCulture);
        return _textBuffer.AsSpan(0, length);
    }

    private CompDseException TimeTooLate() =>
        _window.Error(
            $"the time stamp {_decoder.Header.Ticks}, on a clock of {Clock.Hertz} Hz "
                + $"with an offset of {Period.Seconds(Clock.Origin)} s, "
                + "lies more than 146 years after the clock's origin"
        );
}
