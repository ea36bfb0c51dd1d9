using System.Text.Json;

namespace CompDse.Traces.Ctf;

/// <summary>
/// Builds the class of a trace from the JSON fragments of CTF 2 metadata. It also takes the spellings of the
/// specification's release candidates, in which traces exist.
/// </summary>
internal sealed class Ctf2Metadata
{
    /// <summary>The character before each fragment, which is ASCII's record separator.</summary>
    public const char FragmentSeparator = '\u001e';

    // Each level of fields is three levels of JSON, so the limit on fields is reached first.
    private static readonly JsonDocumentOptions Syntax = new() { MaxDepth = 4 * TraceClass.DeepestNesting };

    private readonly TraceClass _trace = new();
    private readonly Dictionary<string, ClockClass> _clocksById = [];
    private readonly Ctf2Fields _fields = new();

    private Ctf2Metadata() { }

    public static TraceClass Parse(string text, string path)
    {
        var metadata = new Ctf2Metadata();
        var line = 1;
        foreach (var range in text.AsSpan().Split(FragmentSeparator))
        {
            var fragment = text.AsMemory(range);
            if (!fragment.Span.IsWhiteSpace())
                metadata.ParseFragment(fragment, new(path, line));
            line += fragment.Span.Count('\n');
        }

        return metadata._trace;
    }

    private static long IdIn(JsonElement fragment, string name) => (long)(fragment.Optional(name)?.Integer() ?? 0);

    private static void AddUnderId<T>(Dictionary<long, T> classesById, JsonElement fragment, T newClass)
    {
        if (!classesById.TryAdd(IdIn(fragment, "id"), newClass))
            throw new JsonException("its id is taken");
    }

    private void ParseFragment(ReadOnlyMemory<char> text, Location location)
    {
        try
        {
            using var json = JsonDocument.Parse(text, Syntax);
            AddFragment(json.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            // The last two are how System.Text.Json reports a value of the wrong type.
            var cause = SettingsFile.WithoutPosition(error).TrimEnd('.');
            throw MetadataFile.Error($"the fragment that begins here is invalid: {cause}", location);
        }
        catch (CompDseException error)
        {
            throw error.At(location);
        }
    }

    private void AddFragment(JsonElement fragment)
    {
        var type = fragment.Text("type");
        switch (type)
        {
            case "preamble":
                AddPreamble(fragment);
                break;
            case "field-class-alias":
                _fields.AddAlias(fragment);
                break;
            case "trace-class":
                AddTrace(fragment);
                break;
            case "clock-class":
                AddClock(fragment);
                break;
            case "data-stream-class":
                AddStream(fragment);
                break;
            case "event-record-class":
                AddEvent(fragment);
                break;
            default:
                throw new JsonException($"'{type}' is no type of fragment");
        }
    }

    private void AddPreamble(JsonElement fragment)
    {
        if (fragment.Required("version").Integer() != 2 || fragment.MembersOf("extensions").Any())
        {
            throw new CompDseException(
                ErrorCode.CtfMetadata,
                "the trace needs an extension or a later version of CTF. Have the tracer write CTF 2 or 1.8."
            );
        }

        _trace.Id = fragment.Optional("uuid")?.GetRawText();
    }

    private void AddTrace(JsonElement fragment)
    {
        _trace.PacketHeader = _fields.ReadRoot(fragment, "packet-header");
        foreach (var entry in fragment.MembersOf("environment"))
            _trace.Environment[entry.Name] = entry.Value.ToString();
    }

    private void AddClock(JsonElement fragment)
    {
        var idInTrace = fragment.Text("id") ?? fragment.Text("name") ?? "";
        var uniqueId = fragment.Text("uid") ?? fragment.Optional("uuid")?.GetRawText();
        var hertz = fragment.Required("frequency").Integer();
        var offset = fragment.Optional("offset-from-origin") ?? fragment.Optional("offset");
        var seconds = offset?.Optional("seconds")?.Integer() ?? 0;
        var ticks = offset?.Optional("cycles")?.Integer() ?? 0;
        _clocksById[idInTrace] = ClockClass.Create(hertz, seconds, ticks, uniqueId);
    }

    private void AddStream(JsonElement fragment)
    {
        var clock = ClockOf(fragment);
        var packetContext = _fields.ReadRoot(fragment, "packet-context");
        var eventHeader = _fields.ReadRoot(fragment, "event-record-header");
        var commonContext = _fields.ReadRoot(fragment, "event-record-common-context");
        AddUnderId(_trace.Streams, fragment, new StreamClass(packetContext, eventHeader, commonContext, clock));
    }

    private ClockClass ClockOf(JsonElement stream)
    {
        var id = stream.Text("default-clock-class-id") ?? stream.Text("default-clock-class-name");
        if (id is null)
            return ClockClass.Nanoseconds;
        if (!_clocksById.TryGetValue(id, out var clock))
            throw new JsonException($"the clock '{id}' is not declared");

        return clock;
    }

    private void AddEvent(JsonElement fragment)
    {
        if (!_trace.Streams.TryGetValue(IdIn(fragment, "data-stream-class-id"), out var stream))
            throw new JsonException("its stream is not declared");

        var name = fragment.Text("name") ?? "";
        var context = _fields.ReadRoot(fragment, "specific-context");
        var payload = _fields.ReadRoot(fragment, "payload");
        AddUnderId(stream.Events, fragment, new EventClass(name, context, payload));
    }
}
