using System.Text;
using System.Text.Json;

namespace CompDse.Traces.Ctf;

/// <summary>
/// Reads the field classes of CTF 2. A mistake is a <see cref="JsonException"/>, to which the caller adds the line.
/// </summary>
internal sealed class Ctf2Fields
{
    private static readonly Dictionary<string, Scope> ScopesByName = new()
    {
        ["packet-header"] = Scope.PacketHeader,
        ["packet-context"] = Scope.PacketContext,
        ["event-record-header"] = Scope.EventHeader,
        ["event-record-common-context"] = Scope.CommonContext,
        ["event-record-specific-context"] = Scope.SpecificContext,
        ["event-record-payload"] = Scope.Payload,
    };

    private static readonly Dictionary<string, Roles> RolesByName = new()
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

    /// <summary>The values of a boolean that mean true.</summary>
    private static readonly ValueRange TrueValues = new(1, ulong.MaxValue);

    private readonly Dictionary<string, FieldClass> _aliases = [];

    public void AddAlias(JsonElement fragment)
    {
        var name = fragment.Text("name") ?? "";
        _aliases[name] = ReadClass(fragment.Required("field-class"));
    }

    /// <summary>Reads the structure that a fragment declares for a scope. It gives null if there is none.</summary>
    public Member? ReadRoot(JsonElement fragment, string scope)
    {
        if (fragment.Optional($"{scope}-field-class") is not { } json)
            return null;
        if (ReadClass(json) is not StructClass structure)
            throw new JsonException($"the {scope} is no structure");

        return new(scope, structure);
    }

    private static bool IsNumber(string type) => type.Split('-') is ["fixed" or "variable", "length", _, ..];

    private static NumberClass ReadNumber(JsonElement json, string type)
    {
        var bits = NumberClass.VariableLength;
        var isBigEndian = false;
        var alignment = 8;
        if (type.StartsWith("fixed", StringComparison.Ordinal))
        {
            bits = json.Required("length").GetInt32();
            isBigEndian = json.Required("byte-order").GetString() == "big-endian";
            if (bits is < 1 or > 64)
                throw new JsonException($"a number has {bits} bits, but only 1 to 64 can be read");

            alignment = ReadAlignment(json, "alignment");
        }

        var unusualBitOrder = isBigEndian ? "first-to-last" : "last-to-first";
        return new(alignment, bits)
        {
            IsSigned = type.Contains("-signed-", StringComparison.Ordinal),
            IsFloat = type.Contains("floating", StringComparison.Ordinal),
            IsBigEndian = isBigEndian,
            IsReversed = json.Text("bit-order") == unusualBitOrder,
            Roles = ReadRoles(json),
            Labels = ReadLabels(json),
        };
    }

    private static Roles ReadRoles(JsonElement number)
    {
        var roles = Roles.None;
        foreach (var role in number.ItemsOf("roles"))
            roles |= RolesByName.GetValueOrDefault(role.GetString() ?? "");
        return roles;
    }

    private static ValueLabel[] ReadLabels(JsonElement number)
    {
        var labels = new List<ValueLabel>();
        foreach (var mapping in number.MembersOf("mappings"))
        {
            foreach (var range in ReadRanges(mapping.Value))
                labels.Add(new(mapping.Name, range));
        }

        return [.. labels];
    }

    private static ValueRange[] ReadRanges(JsonElement json) => [.. json.EnumerateArray().Select(ReadRange)];

    private static ValueRange ReadRange(JsonElement ends)
    {
        if (ends.GetArrayLength() != 2)
            throw new JsonException("a range needs two ends");

        return new(ends[0].Integer(), ends[1].Integer());
    }

    private static int ReadAlignment(JsonElement json, string name)
    {
        var bits = json.Optional(name)?.GetInt32() ?? 1;
        if (!int.IsPow2(bits) || bits > FieldClass.LargestAlignment)
            throw new JsonException($"{bits} is no alignment");

        return bits;
    }

    private static Encoding ReadEncoding(JsonElement json) =>
        json.Text("encoding") switch
        {
            null or "utf-8" => Encoding.UTF8,
            "utf-16le" => Encoding.Unicode,
            "utf-16be" => Encoding.BigEndianUnicode,
            "utf-32le" => Encoding.UTF32,
            "utf-32be" => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            var other => throw new JsonException($"'{other}' is no encoding"),
        };

    private static FieldLength ReadLength(JsonElement json)
    {
        if (json.Optional("length-field-location") is { } location)
            return new(Fixed: 0, ReadPath(location));

        return new(json.Required("length").GetInt64());
    }

    private static FieldPath ReadPath(JsonElement location)
    {
        // The release candidates have one array, whose first item is the origin.
        var isOneArray = location.ValueKind == JsonValueKind.Array;
        var names = ReadNames(isOneArray ? location : location.Required("path"));
        var origin = isOneArray ? names.FirstOrDefault() : location.Text("origin");
        if (origin is null)
            return new(Origin: null, names);
        if (!ScopesByName.TryGetValue(origin, out var scope))
            throw new JsonException($"'{origin}' is no origin");

        return new(scope, isOneArray ? names[1..] : names);
    }

    private static string?[] ReadNames(JsonElement path)
    {
        var names = new List<string?>();
        foreach (var item in path.EnumerateArray())
        {
            var name = item.GetString();
            if (name is not null)
            {
                names.Add(string.Intern(name));
            }
            else if (names is [.., not null])
            {
                // Going into a member and up again leads nowhere, and that member may not have been decoded.
                names.RemoveAt(names.Count - 1);
            }
            else
            {
                names.Add(null);
            }
        }

        return [.. names];
    }

    /// <summary>Reads a field class, which is an object or the name of an alias.</summary>
    private FieldClass ReadClass(JsonElement json)
    {
        var fieldClass = json.ValueKind == JsonValueKind.String ? LookUpAlias(json) : ReadDefinition(json);
        if (fieldClass.Depth > TraceClass.DeepestNesting)
            throw TraceClass.TooDeep();

        return fieldClass;
    }

    private FieldClass LookUpAlias(JsonElement name)
    {
        if (!_aliases.TryGetValue(name.GetString()!, out var fieldClass))
            throw new JsonException($"the alias {name.GetRawText()} is not declared");

        return fieldClass;
    }

    private FieldClass ReadDefinition(JsonElement json)
    {
        var type = json.Text("type") ?? "";
        return type switch
        {
            "null-terminated-string" => new StringClass(ReadEncoding(json)),
            "static-length-string" or "dynamic-length-string" => new BytesClass(ReadLength(json), ReadEncoding(json)),
            "static-length-blob" or "dynamic-length-blob" => new BytesClass(ReadLength(json), Encoding: null),
            "static-length-array" or "dynamic-length-array" => ReadArray(json),
            "structure" => ReadStructure(json),
            "variant" => ReadVariant(json),
            "optional" => ReadOptional(json),
            _ when IsNumber(type) => ReadNumber(json, type),
            _ => throw new JsonException($"'{type}' is no type of field"),
        };
    }

    private ArrayClass ReadArray(JsonElement json)
    {
        var element = new Member("", ReadClass(json.Required("element-field-class")));
        return new(element, ReadLength(json), ReadAlignment(json, "minimum-alignment"));
    }

    private StructClass ReadStructure(JsonElement json)
    {
        var members = json.ItemsOf("member-classes").Select(ReadMember).ToArray();
        return new(members, ReadAlignment(json, "minimum-alignment"));
    }

    // Names are interned, so that a name that matches is found by its reference.
    private Member ReadMember(JsonElement json)
    {
        var name = string.Intern(json.Text("name") ?? "");
        return new(name, ReadClass(json.Required("field-class")));
    }

    private VariantClass ReadVariant(JsonElement json)
    {
        var selector = ReadPath(json.Required("selector-field-location"));
        var options = json.Required("options").EnumerateArray().Select(ReadOption).ToArray();
        return new(selector, options);
    }

    private VariantClass ReadOptional(JsonElement json)
    {
        var selector = ReadPath(json.Required("selector-field-location"));
        return new(selector, [ReadOption(json)]) { IsOptional = true };
    }

    private VariantOption ReadOption(JsonElement json)
    {
        var name = json.Text("name") ?? "";
        var fieldClass = ReadClass(json.Required("field-class"));

        // An optional field without ranges has a boolean selector.
        if (json.Optional("selector-field-ranges") is not { } ranges)
            return new(name, fieldClass, [TrueValues]);

        return new(name, fieldClass, ReadRanges(ranges));
    }
}
