namespace CompDse.Traces.Ctf;

/// <summary>What a trace's metadata says.</summary>
internal sealed class TraceClass
{
    /// <summary>How deep types may be nested. Real traces nest four or five deep.</summary>
    public const int DeepestNesting = 100;

    public bool IsBigEndian { get; set; }

    public string? Id { get; set; }

    public Member? PacketHeader { get; set; }

    /// <summary>What the tracer has noted about the recording, such as the name of the host.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>The classes of streams, by their ids.</summary>
    public Dictionary<long, StreamClass> Streams { get; } = [];

    /// <summary>The names of all declared events, whether or not they occur.</summary>
    public IEnumerable<string> EventNames =>
        Streams.Values.SelectMany(stream => stream.Events.Values).Select(eventClass => eventClass.Name);

    public static CompDseException TooDeep(Location location = default) =>
        new(
            ErrorCode.InputLimit,
            $"types are nested more than {DeepestNesting} deep. Check that the metadata is whole.",
            location
        );
}

/// <summary>The layout that the packets and events of one kind of stream have in common.</summary>
internal sealed record StreamClass(Member? PacketContext, Member? EventHeader, Member? CommonContext, ClockClass Clock)
{
    /// <summary>The classes of events, by their ids.</summary>
    public Dictionary<long, EventClass> Events { get; } = [];
}

/// <summary>The name and the layout of one kind of event.</summary>
internal sealed record EventClass(string Name, Member? Context, Member? Payload);
