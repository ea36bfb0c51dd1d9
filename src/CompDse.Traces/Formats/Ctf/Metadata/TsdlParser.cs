namespace CompDse.Traces.Ctf;

/// <summary>Builds the class of a trace from the top-level blocks of CTF 1.8 metadata.</summary>
internal sealed class TsdlParser
{
    // The search for a time stamp is bounded, since aliases let a short text declare a huge type. In an event's
    // header, a time stamp lies at most in a structure in a variant in the header's structure.
    private const int LevelsSearchedInHeader = 3;
    private const int LevelsSearchedInContext = 1;
    private const int MostPartsSearched = 16;

    private readonly TraceClass _trace = new();
    private readonly OrderedDictionary<string, ClockClass> _clocksByName = [];

    private TsdlParser() { }

    public static TraceClass Parse(string text, string path)
    {
        var tokens = new TsdlTokens(text, path);
        var blocks = ReadBlocks(tokens);
        if (blocks["trace"].Count == 0)
            throw tokens.Error("there is no 'trace' block");

        // A trace with only one kind of stream need not declare it.
        if (blocks["stream"].Count == 0)
            blocks["stream"].Add(new TsdlBlock(tokens.Location));

        var parser = new TsdlParser();
        parser.AddTrace(blocks["trace"][0]);
        blocks["env"].ForEach(parser.AddEnvironment);
        blocks["clock"].ForEach(parser.AddClock);
        blocks["stream"].ForEach(parser.AddStream);
        blocks["event"].ForEach(parser.AddEvent);
        return parser._trace;
    }

    /// <summary>Reads the whole text, and gives its top-level blocks by their keywords.</summary>
    private static Dictionary<string, List<TsdlBlock>> ReadBlocks(TsdlTokens tokens)
    {
        string[] keywords = ["trace", "env", "clock", "stream", "event", "callsite"];
        var blocks = keywords.ToDictionary(keyword => keyword, _ => new List<TsdlBlock>());
        var types = new TsdlTypes(tokens);
        while (!tokens.IsAtEnd)
        {
            if (blocks.TryGetValue(tokens.Next, out var blocksOfKeyword))
            {
                tokens.Take();
                blocksOfKeyword.Add(types.ReadBlock());
                tokens.Expect(";");
            }
            else if (!types.TryReadAlias())
            {
                types.ReadDeclaration();
            }
        }

        return blocks;
    }

    /// <summary>Finds the clock of the first time stamp in a type, down to a number of levels.</summary>
    private static string? FindClockName(FieldClass? type, int levels)
    {
        if (type is NumberClass number)
            return number.Clock;
        if (levels == 0)
            return null;

        var parts = type switch
        {
            StructClass structure => structure.Members.Select(member => member.Class),
            VariantClass variant => variant.Options.Select(option => option.Class),
            _ => [],
        };
        var names = parts.Take(MostPartsSearched).Select(part => FindClockName(part, levels - 1));
        return names.FirstOrDefault(name => name is not null);
    }

    private static long IdOf(TsdlBlock block) => (long)(block.Number("id") ?? 0);

    private void AddTrace(TsdlBlock block)
    {
        if (block.IsBigEndian is not { } isBigEndian)
            throw block.Error("the trace has no byte order");

        _trace.IsBigEndian = isBigEndian;
        _trace.Id = block["uuid"];
        _trace.PacketHeader = block.Root("packet.header");
    }

    private void AddEnvironment(TsdlBlock block)
    {
        foreach (var (key, value) in block.Values)
            _trace.Environment[key] = value;
    }

    private void AddClock(TsdlBlock block)
    {
        var name = block["name"] ?? "";
        if (_clocksByName.ContainsKey(name))
            return;

        var hertz = block.Number("freq") ?? ClockClass.Nanoseconds.Hertz;
        var seconds = block.Number("offset_s") ?? 0;
        var ticks = block.Number("offset") ?? 0;
        _clocksByName[name] = block.Location.LocateErrors(() =>
            ClockClass.Create(hertz, seconds, ticks, block["uuid"])
        );
    }

    private void AddStream(TsdlBlock block)
    {
        var packetContext = block.Root("packet.context");
        var eventHeader = block.Root("event.header");
        var clockName = FindClockName(eventHeader?.Class, LevelsSearchedInHeader)
            ?? FindClockName(packetContext?.Class, LevelsSearchedInContext);
        var clock = ChooseClock(clockName, block);

        var id = IdOf(block);
        var stream = new StreamClass(packetContext, eventHeader, block.Root("event.context"), clock);
        if (!_trace.Streams.TryAdd(id, stream))
            throw block.Error("two streams have one id");
    }

    private ClockClass ChooseClock(string? name, TsdlBlock stream)
    {
        if (name is null)
            return _clocksByName.Values.FirstOrDefault(ClockClass.Nanoseconds);
        if (!_clocksByName.TryGetValue(name, out var clock))
            throw stream.Error($"the clock '{name}' is not declared");

        return clock;
    }

    private void AddEvent(TsdlBlock block)
    {
        var stream = StreamOf(block);
        if (stream is null)
            throw block.Error("the event belongs to no declared stream");

        var id = IdOf(block);
        var eventClass = new EventClass(block["name"] ?? "", block.Root("context"), block.Root("fields"));
        if (!stream.Events.TryAdd(id, eventClass))
            throw block.Error("two events have one id");
    }

    private StreamClass? StreamOf(TsdlBlock eventBlock)
    {
        if (eventBlock.Number("stream_id") is { } id)
            return _trace.Streams.GetValueOrDefault((long)id);

        return _trace.Streams.Count == 1 ? _trace.Streams.Values.First() : null;
    }
}
