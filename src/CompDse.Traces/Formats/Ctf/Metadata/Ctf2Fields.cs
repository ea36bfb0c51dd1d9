using System.Text;
using System.Text.Json;

namespace CompDse.Traces.Ctf;

/// <summary>
/// Reads the field classes of CTF 2. A mistake is a <see cref="JsonException"/>, which the caller places.
/// </summary>
internal sealed class Ctf2Fields
{
    private static readonly string[] Scopes =
    [
        "packet-header",
        "packet-context",
        "event-record-header",
        "event-record-common-context",
        "event-record-specific-context",
        "event-record-payload",
    ];

    private static readonly Dictionary<string, Roles> RoleNames = new()
    {
        ["packet-magic-number"] = Roles.Magic,
        ["data-stream-class-id"] = Roles.StreamClassId,
        ["data-stream-id"] = Roles.StreamId,
        ["packet-total-length"] = Roles.TotalLength,
        ["packet-content-length"] = Roles.ContentLength,
        ["default-clock-timestamp"] = Roles.Timestamp,
        ["discarded-event-record-counter-snapshot"] = Roles.Discarded,
        ["packet-sequence-number"] = Roles.SequenceNumber,
        ["event-record-class-id"] = Roles.EventClassId,
    };

    public Dictionary<string, FieldClass> Aliases { get; } = [];

    public Member? Root(JsonElement fragment, string scope) =>
        fragment.Optional($"{scope}-field-class") is not { } json ? null
        : Read(json) is StructClass fields ? new(scope, fields)
        : throw new JsonException($"the {scope} is no structure");

    public FieldClass Read(JsonElement json)
    {
        var type =
            json.ValueKind == JsonValueKind.String
                ? Aliases.GetValueOrDefault(json.GetString()!)
                    ?? throw new JsonException($"the alias {json.GetRawText()} is not declared")
                : Describe(json, json.Text("type") ?? "");
        return type.Depth <= TraceClass.DeepestNesting ? type : throw TraceClass.TooDeep();
    }

    private static NumberClass Number(JsonElement json, string type)
    {
        var isFixed = type.StartsWith("fixed", StringComparison.Ordinal);
        var bits = isFixed ? json.Required("length").GetInt32() : 0;
        var bigEndian = isFixed && json.Required("byte-order").GetString() == "big-endian";
        return isFixed && bits is < 1 or > 64
            ? throw new JsonException($"a number has {bits} bits, but only 1 to 64 can be read")
            : new(isFixed ? Alignment(json, "alignment") : 8, bits)
            {
                IsSigned = type.Contains("-signed-", StringComparison.Ordinal),
                IsFloat = type.Contains("floating", StringComparison.Ordinal),
                IsBigEndian = bigEndian,
                IsReversed = json.Text("bit-order") == (bigEndian ? "first-to-last" : "last-to-first"),
                Roles = Items(json.Optional("roles"))
                    .Aggregate(Roles.None, (roles, role) =>
                        roles | RoleNames.GetValueOrDefault(role.GetString() ?? "")
                    ),
                Labels =
                [
                    .. json.Optional("mappings")
                        ?.EnumerateObject()
                        .SelectMany(mapping => Ranges(mapping.Value).Select(range => (mapping.Name, range)))
                        ?? [],
                ],
            };
    }

    private static IEnumerable<JsonElement> Items(JsonElement? array) =>
        array?.EnumerateArray() ?? Enumerable.Empty<JsonElement>();

    private static ValueRange[] Ranges(JsonElement json) =>
        [
            .. Items(json)
                .Select(range =>
                    range.GetArrayLength() == 2
                        ? new ValueRange(range[0].Integer(), range[1].Integer())
                        : throw new JsonException("a range needs two ends")
                ),
        ];

    private static int Alignment(JsonElement json, string name) =>
        (json.Optional(name)?.GetInt32() ?? 1) is var bits && int.IsPow2(bits) && bits <= 1 << 24
            ? bits
            : throw new JsonException($"{bits} is no alignment");

    private static Encoding EncodingOf(JsonElement json) =>
        json.Text("encoding") switch
        {
            null or "utf-8" => Encoding.UTF8,
            "utf-16le" => Encoding.Unicode,
            "utf-16be" => Encoding.BigEndianUnicode,
            "utf-32le" => Encoding.UTF32,
            "utf-32be" => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            var other => throw new JsonException($"'{other}' is no encoding"),
        };

    private static FieldLength Length(JsonElement json) =>
        json.Optional("length-field-location") is { } location
            ? new(0, Path(location))
            : new(json.Required("length").GetInt64());

    // The release candidates have one array, whose first item is the origin.
    private static FieldPath Path(JsonElement json)
    {
        var isDraft = json.ValueKind == JsonValueKind.Array;
        var steps = new List<string?>();
        foreach (var name in Items(isDraft ? json : json.Required("path")).Select(item => item.GetString()))
        {
            // Going into a member and up again leads nowhere, and that member may not have been decoded.
            if (name is null && steps is [.., not null])
                steps.RemoveAt(steps.Count - 1);
            else
                steps.Add(name is null ? null : string.Intern(name));
        }

        var names = steps.ToArray();
        var origin = isDraft ? names.FirstOrDefault() : json.Text("origin");
        return origin is null ? new(null, names)
            : Array.IndexOf(Scopes, origin) is >= 0 and var scope ? new((Scope)scope, isDraft ? names[1..] : names)
            : throw new JsonException($"'{origin}' is no origin");
    }

    private FieldClass Describe(JsonElement json, string type) =>
        type switch
        {
            "null-terminated-string" => new StringClass(EncodingOf(json)),
            "static-length-string" or "dynamic-length-string" => new BytesClass(Length(json), EncodingOf(json)),
            "static-length-blob" or "dynamic-length-blob" => new BytesClass(Length(json), null),
            "static-length-array" or "dynamic-length-array" => new ArrayClass(
                new("", Read(json.Required("element-field-class"))),
                Length(json),
                Alignment(json, "minimum-alignment")
            ),
            "structure" => new StructClass(
                [
                    .. Items(json.Optional("member-classes"))
                        .Select(member => new Member(
                            string.Intern(member.Text("name") ?? ""),
                            Read(member.Required("field-class"))
                        )),
                ],
                Alignment(json, "minimum-alignment")
            ),
            "variant" => new VariantClass(
                Path(json.Required("selector-field-location")),
                [.. Items(json.Required("options")).Select(Option)]
            ),
            "optional" => new VariantClass(Path(json.Required("selector-field-location")), [Option(json)])
            {
                IsOptional = true,
            },
            _ when type.Split('-') is ["fixed" or "variable", "length", _, ..] => Number(json, type),
            _ => throw new JsonException($"'{type}' is no type of field"),
        };

    // An optional field without ranges has a boolean selector.
    private VariantOption Option(JsonElement json) =>
        new(
            json.Text("name") ?? "",
            Read(json.Required("field-class")),
            json.Optional("selector-field-ranges") is { } ranges ? Ranges(ranges) : [new(1, ulong.MaxValue)]
        );
}
