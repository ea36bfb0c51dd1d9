namespace CompDse.Traces.Ctf;

/// <summary>From the top-level blocks of CTF 1.8 metadata to the trace's class.</summary>
internal sealed class TsdlParser(TsdlTokens tokens)
{
    private readonly TsdlTypes _types = new(tokens);
    private readonly TraceClass _trace = new();

    public TraceClass Parse()
    {
        var blocks = ReadBlocks().ToLookup(entry => entry.Kind, entry => entry.Block);
        var trace = blocks["trace"].FirstOrDefault() ?? throw tokens.Error("there is no 'trace' block");
        _trace.IsBigEndian = trace.IsBigEndian ?? throw trace.Error("the trace has no byte order");
        _trace.Id = trace["uuid"];
        _trace.PacketHeader = trace.Root("packet.header");
        foreach (var (key, value) in blocks["env"].SelectMany(block => block.Values))
            _trace.Environment[key] = value;

        var clocks = blocks["clock"]
            .DistinctBy(clock => clock["name"] ?? "")
            .ToDictionary(clock => clock["name"] ?? "", Clock);
        foreach (var stream in blocks["stream"].DefaultIfEmpty(new(tokens.Location)))
            AddStream(stream, clocks);
        foreach (var block in blocks["event"])
            AddEvent(block);
        return _trace;
    }

    private static ClockClass Clock(TsdlBlock block) =>
        block.Location.Blamed(() =>
            ClockClass.Of(
                block.Number("freq") ?? 1_000_000_000,
                block.Number("offset_s") ?? 0,
                block.Number("offset") ?? 0,
                block["uuid"]
            )
        );

    // A time stamp lies at most two levels down, in the options of a header's variant.
    private static string? ClockName(FieldClass? type, int levels) =>
        type switch
        {
            NumberClass number => number.Clock,
            StructClass fields when levels > 0 => fields
                .Members.Take(16)
                .Select(member => ClockName(member.Class, levels - 1))
                .FirstOrDefault(name => name is not null),
            VariantClass variant when levels > 0 => variant
                .Options.Take(16)
                .Select(option => ClockName(option.Class, levels - 1))
                .FirstOrDefault(name => name is not null),
            _ => null,
        };

    private IEnumerable<(string Kind, TsdlBlock Block)> ReadBlocks()
    {
        while (tokens.Next != "")
        {
            if (tokens.Next is "trace" or "env" or "clock" or "stream" or "event" or "callsite")
            {
                yield return (tokens.Take(), _types.Block());
                tokens.Expect(";");
            }
            else if (!_types.AcceptAlias())
            {
                _types.Declaration();
            }
        }
    }

    private void AddStream(TsdlBlock block, Dictionary<string, ClockClass> clocks)
    {
        var context = block.Root("packet.context");
        var header = block.Root("event.header");
        var clock = (ClockName(header?.Class, 3) ?? ClockName(context?.Class, 1)) is { } name
            ? clocks.GetValueOrDefault(name) ?? throw block.Error($"the clock '{name}' is not declared")
            : clocks.Values.FirstOrDefault(ClockClass.Nanoseconds);
        if (
            !_trace.Streams.TryAdd(
                (long)(block.Number("id") ?? 0),
                new(context, header, block.Root("event.context"), clock)
            )
        )
        {
            throw block.Error("two streams have one id");
        }
    }

    private void AddEvent(TsdlBlock block)
    {
        var stream =
            block.Number("stream_id") is { } id ? _trace.Streams.GetValueOrDefault((long)id)
            : _trace.Streams.Count == 1 ? _trace.Streams.Values.First()
            : null;
        if (stream is null)
            throw block.Error("the event belongs to no declared stream");
        if (
            !stream.Events.TryAdd(
                (long)(block.Number("id") ?? 0),
                new(block["name"] ?? "", block.Root("context"), block.Root("fields"))
            )
        )
        {
            throw block.Error("two events have one id");
        }
    }
}
