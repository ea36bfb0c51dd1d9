using System.Globalization;

namespace CompDse.Traces.Ctf;

/// <summary>The events of one stream file, in order. The reader itself is the current event.</summary>
internal sealed class CtfStream : IDisposable
{
    private const uint PacketMagic = 0xc1fc1fc1;

    private readonly TraceClass _trace;
    private readonly PacketLedger _ledger;
    private readonly StreamWindow _window;
    private readonly FieldDecoder _decoder;
    private StreamClass? _stream;
    private long _nextPacket;
    private int _packetFields;
    private char[] _text = new char[256];

    public CtfStream(string path, TraceClass trace, PacketLedger ledger, ReadProgress progress)
    {
        Path = path;
        _trace = trace;
        _ledger = ledger;
        _window = new(path, progress);
        _decoder = new(_window, Fields, trace.IsBigEndian);
    }

    public string Path { get; }

    public TraceClass Trace => _trace;

    /// <summary>A clause that describes the padding at which reading stopped, if the file ends in any.</summary>
    public string? Padding { get; private set; }

    public DecodedFields Fields { get; } = new();

    public EventClass Class { get; private set; } = null!;

    public ClockClass Clock => _stream!.Clock;

    /// <summary>The nanoseconds on the event's clock, without its origin.</summary>
    public long Time { get; private set; }

    private bool HasPacketHeaders => _trace.PacketHeader is not null || _stream?.PacketContext is not null;

    /// <summary>The value of a floating-point number that has these bits and this length.</summary>
    public static double Real(long bits, int length) =>
        length switch
        {
            16 => (double)BitConverter.Int16BitsToHalf((short)bits),
            32 => BitConverter.Int32BitsToSingle((int)bits),
            _ => BitConverter.Int64BitsToDouble(bits),
        };

    public bool MoveNext()
    {
        while (_window.Position >= _window.Limit)
        {
            if (_nextPacket >= _window.Length || (HasPacketHeaders && IsPaddingFrom(_nextPacket)))
                return false;
            BeginPacket();
        }

        // An event without a header may well be all zeros.
        var start = _window.Position;
        if (_stream!.EventHeader is not null && IsPaddingFrom(start))
            return false;

        _window.BeginEvent();
        Fields.Rewind(Scope.EventHeader, _packetFields);
        _decoder.Header.EventClassId = null;
        _decoder.Decode(Scope.EventHeader, _stream.EventHeader);
        Class = Choose(_stream.Events, _decoder.Header.EventClassId, "event");
        _decoder.Decode(Scope.CommonContext, _stream.CommonContext);
        _decoder.Decode(Scope.SpecificContext, Class.Context);
        _decoder.Decode(Scope.Payload, Class.Payload);
        if (_window.Position == start)
            throw _window.Error("an event has no length");

        var time =
            Clock.Hertz == 1_000_000_000
                ? _decoder.Header.Ticks
                : (Int128)_decoder.Header.Ticks * 1_000_000_000 / Clock.Hertz;
        Time = time + Math.Max(Clock.Origin, 0) < Period.Latest ? (long)time : throw TooLate();
        return true;
    }

    /// <returns>The bits of the integer field of this name, or null if the event has none.</returns>
    public long? Number(string name)
    {
        var at = Fields.Find(name);
        return at != DecodedFields.None && Fields[at].Class is NumberClass { IsFloat: false } ? Fields[at].Value : null;
    }

    public ReadOnlySpan<byte> Bytes(in Field field) => _window.Bytes((int)field.Value, field.Length);

    /// <summary>
    /// A field as text: a string, an enumeration's label or a number. It is valid until the next call.
    /// </summary>
    public ReadOnlySpan<char> Text(in Field field)
    {
        if ((field.Class is StringClass text ? text.Encoding : (field.Class as BytesClass)?.Encoding) is { } encoding)
        {
            if (_text.Length <= field.Length)
                _text = new char[field.Length + 1];
            var characters = _text.AsSpan(0, encoding.GetChars(Bytes(field), _text));
            return characters.IndexOf('\0') is >= 0 and var end ? characters[..end] : characters;
        }

        if (field.Class is not NumberClass number)
            return field.Class is BytesClass ? Convert.ToHexStringLower(Bytes(field)) : [];
        if (number.IsFloat)
            return Real(field.Value, number.Bits).ToString("R", CultureInfo.InvariantCulture);

        foreach (var (label, range) in number.Labels)
        {
            if (range.Contains(field.Integer))
                return label;
        }

        field.Integer.TryFormat(_text, out var length, default, CultureInfo.InvariantCulture);
        return _text.AsSpan(0, length);
    }

    public void Dispose() => _window.Dispose();

    private bool IsPaddingFrom(long position)
    {
        if (position < _window.PaddingStart)
            return false;

        var fill = _window.PaddingByte == 0 ? "zeros" : "0xFF";
        Padding =
            $"from byte {Wording.Number(position / 8)} on, the rest of this stream is {fill} ({Wording.Count((_window.Length - position) / 8, "byte")})";
        return true;
    }

    private CompDseException TooLate() =>
        _window.Error(
            $"the time stamp {_decoder.Header.Ticks}, on a clock of {Clock.Hertz} Hz with an offset of {Period.Seconds(Clock.Origin)} s, "
                + "lies more than 146 years after the clock's origin"
        );

    private void BeginPacket()
    {
        var start = _nextPacket;
        ref var header = ref _decoder.Header;
        header = new() { Ticks = header.Ticks };
        _window.BeginPacket(start);
        Fields.Rewind(Scope.PacketHeader, 0);
        _decoder.Decode(Scope.PacketHeader, _trace.PacketHeader);
        if (header.Magic is not (null or PacketMagic))
            throw _window.Error("a packet does not begin with CTF's magic number");

        _stream = Choose(_trace.Streams, header.StreamClassId, "stream");
        _decoder.Decode(Scope.PacketContext, _stream.PacketContext);
        _packetFields = Fields.Count;

        // Without lengths, the packet is the rest of the file.
        var rest = (ulong)(_window.Length - start);
        var content = header.ContentLength ?? header.TotalLength ?? rest;
        var total = header.TotalLength ?? ((content + 7) & ~7UL);
        if (content > total || total % 8 != 0 || total == 0 || content < (ulong)(_window.Position - start))
            throw _window.Error($"a packet of {total} bits claims {content} bits of content");

        _nextPacket = start + (long)Math.Min(total, rest);
        _window.Limit =
            content > rest ? throw _window.CutOff()
            : _ledger.IsNew(_trace, Path, header) ? start + (long)content
            : _window.Position;
    }

    private T Choose<T>(Dictionary<long, T> classes, ulong? id, string kind) =>
        id is null && classes.Count == 1 ? classes.Values.First()
        : classes.TryGetValue((long)(id ?? 0), out var found) ? found
        : throw _window.Error($"the metadata has no {kind} with the id {id ?? 0}");
}
