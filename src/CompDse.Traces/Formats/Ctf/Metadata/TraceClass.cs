namespace CompDse.Traces.Ctf;

/// <param name="Hertz">Its ticks in a second.</param>
/// <param name="Origin">The nanoseconds from 1970, or whatever its tracer counts from, to its tick 0.</param>
/// <param name="Id">Equal for traces that were timed by one and the same clock.</param>
internal sealed record ClockClass(long Hertz, long Origin, string? Id)
{
    public static readonly ClockClass Nanoseconds = new(1_000_000_000, 0, null);

    /// <summary>The clock that metadata declares, with its offset in seconds and ticks.</summary>
    public static ClockClass Of(Int128 hertz, Int128 seconds, Int128 ticks, string? id)
    {
        if (hertz <= 0 || hertz > long.MaxValue)
        {
            throw new CompDseException(
                ErrorCode.CtfMetadata,
                $"a clock cannot have the frequency {hertz} Hz. Correct it in the tracer and in this file."
            );
        }

        var origin = (seconds * 1_000_000_000) + (ticks * 1_000_000_000 / hertz);
        return Int128.Abs(origin) < Period.Latest
            ? new((long)hertz, (long)origin, id)
            : throw new CompDseException(
                ErrorCode.CtfMetadata,
                $"the clock's offset of {seconds} s and {ticks} ticks at {hertz} Hz is impossible, as it is more than 146 years. "
                    + "The tracer may have written nanoseconds as seconds. Correct the offset in this file, or set it to 0."
            );
    }
}

internal sealed record EventClass(string Name, Member? Context, Member? Payload);

internal sealed record StreamClass(Member? PacketContext, Member? EventHeader, Member? CommonContext, ClockClass Clock)
{
    public Dictionary<long, EventClass> Events { get; } = [];
}

/// <summary>What a trace's metadata says.</summary>
internal sealed class TraceClass
{
    /// <summary>Real traces nest four or five deep.</summary>
    public const int DeepestNesting = 100;

    public bool IsBigEndian { get; set; }

    public string? Id { get; set; }

    public Member? PacketHeader { get; set; }

    public Dictionary<string, string> Environment { get; } = [];

    public Dictionary<long, StreamClass> Streams { get; } = [];

    public IEnumerable<EventClass> Events => Streams.Values.SelectMany(stream => stream.Events.Values);

    public static CompDseException TooDeep(Location at = default) =>
        new(
            ErrorCode.InputLimit,
            $"types are nested more than {DeepestNesting} deep. Check that the metadata is whole.",
            at
        );
}
