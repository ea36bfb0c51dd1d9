using System.Text.Json;

namespace CompDse.Traces.Ctf;

/// <summary>
/// From the JSON fragments of CTF 2 metadata to the trace's class. It also takes the spellings of the specification's
/// release candidates, in which traces exist.
/// </summary>
internal static class Ctf2Metadata
{
    public static TraceClass Parse(string text, string path)
    {
        var trace = new TraceClass();
        var clocks = new Dictionary<string, ClockClass>();
        var fields = new Ctf2Fields();
        var at = new Location(path, 1);
        foreach (var part in text.AsSpan().Split('\u001e'))
        {
            try
            {
                // Each level of fields is three levels of JSON.
                using var json = text.AsSpan(part).IsWhiteSpace()
                    ? null
                    : JsonDocument.Parse(text.AsMemory(part), new() { MaxDepth = 4 * TraceClass.DeepestNesting });
                if (json is not null)
                    Add(json.RootElement, trace, clocks, fields);
            }
            catch (Exception e) when (e is JsonException or InvalidOperationException or FormatException)
            {
                // The last two are how System.Text.Json reports a value of the wrong type.
                throw MetadataFile.Error(
                    $"the fragment that begins here is invalid: {e.Message.Split(" LineNumber")[0].TrimEnd('.')}",
                    at
                );
            }
            catch (CompDseException e)
            {
                throw e.At(at);
            }

            at = at with { Line = at.Line + text.AsSpan(part).Count('\n') };
        }

        return trace;
    }

    public static JsonElement? Optional(this JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) ? value : null;

    public static JsonElement Required(this JsonElement json, string name) =>
        json.Optional(name) ?? throw new JsonException($"'{name}' is missing");

    public static string? Text(this JsonElement json, string name) => json.Optional(name)?.GetString();

    public static Int128 Integer(this JsonElement json) => json.TryGetInt64(out var signed) ? signed : json.GetUInt64();

    private static void Add(
        JsonElement fragment,
        TraceClass trace,
        Dictionary<string, ClockClass> clocks,
        Ctf2Fields fields
    )
    {
        switch (fragment.Text("type"))
        {
            case "preamble":
                if (
                    fragment.Required("version").Integer() != 2
                    || fragment.Optional("extensions")?.EnumerateObject().Any() == true
                )
                {
                    throw new CompDseException(
                        ErrorCode.CtfMetadata,
                        "the trace needs an extension or a later version of CTF. Have the tracer write CTF 2 or 1.8."
                    );
                }

                trace.Id = fragment.Optional("uuid")?.GetRawText();
                break;
            case "field-class-alias":
                fields.Aliases[fragment.Text("name") ?? ""] = fields.Read(fragment.Required("field-class"));
                break;
            case "trace-class":
                trace.PacketHeader = fields.Root(fragment, "packet-header");
                foreach (
                    var entry in fragment.Optional("environment")?.EnumerateObject() ?? Enumerable.Empty<JsonProperty>()
                )
                {
                    trace.Environment[entry.Name] = entry.Value.ToString();
                }
                break;
            case "clock-class":
                clocks[fragment.Text("id") ?? fragment.Text("name") ?? ""] = Clock(fragment);
                break;
            case "data-stream-class":
                var clock = (fragment.Text("default-clock-class-id") ?? fragment.Text("default-clock-class-name"))
                    is { } name
                    ? clocks.GetValueOrDefault(name) ?? throw new JsonException($"the clock '{name}' is not declared")
                    : ClockClass.Nanoseconds;
                AddOnce(
                    trace.Streams,
                    fragment,
                    new(
                        fields.Root(fragment, "packet-context"),
                        fields.Root(fragment, "event-record-header"),
                        fields.Root(fragment, "event-record-common-context"),
                        clock
                    )
                );
                break;
            case "event-record-class":
                var stream = trace.Streams.GetValueOrDefault(
                    (long)(fragment.Optional("data-stream-class-id")?.Integer() ?? 0)
                );
                AddOnce(
                    stream?.Events ?? throw new JsonException("its stream is not declared"),
                    fragment,
                    new(
                        fragment.Text("name") ?? "",
                        fields.Root(fragment, "specific-context"),
                        fields.Root(fragment, "payload")
                    )
                );
                break;
            default:
                throw new JsonException($"'{fragment.Text("type")}' is no type of fragment");
        }
    }

    private static void AddOnce<T>(Dictionary<long, T> byId, JsonElement fragment, T value)
    {
        if (!byId.TryAdd((long)(fragment.Optional("id")?.Integer() ?? 0), value))
            throw new JsonException("its id is taken");
    }

    private static ClockClass Clock(JsonElement fragment)
    {
        var offset = fragment.Optional("offset-from-origin") ?? fragment.Optional("offset");
        var id = fragment.Text("uid") ?? fragment.Optional("uuid")?.GetRawText();
        return ClockClass.Of(
            fragment.Required("frequency").Integer(),
            offset?.Optional("seconds")?.Integer() ?? 0,
            offset?.Optional("cycles")?.Integer() ?? 0,
            id
        );
    }
}
