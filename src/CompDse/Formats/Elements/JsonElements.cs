using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace CompDse;

internal sealed class JsonElements(byte[] bytes, string path)
{
    /// <summary>The keys whose arrays hold elements, and the type of those that name none.</summary>
    private static readonly Dictionary<string, string> Children = new(StringComparer.OrdinalIgnoreCase)
    {
        ["nodes"] = "",
        ["edges"] = "edge",
        ["arrivals"] = "arrival",
    };

    private readonly Dictionary<string, string> _keys = [];
    private (int Offset, int Number) _line = (0, 1);

    public static Element Read(string text, string path)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var json = new Utf8JsonReader(
            bytes,
            new()
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = 2 * ElementFile.DeepestNesting,
            }
        );
        var reader = new JsonElements(bytes, path);
        try
        {
            json.Read();
            var root = reader.ReadObject(ref json, "");
            json.Read();
            return root;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            var cause = e.Message.Split(" LineNumber:")[0].TrimEnd('.');
            var line = (int?)(e as JsonException)?.LineNumber + 1;
            throw new CompDseException(
                ErrorCode.NetworkFile,
                $"this is not valid JSON: {cause}. Mend it, or copy the file again.",
                line is { } known ? new(path, known) : reader.At(json)
            );
        }
    }

    /// <summary>As Python's json module writes it, so that GeNSim's files come back byte for byte.</summary>
    public static void Write(TextWriter text, Element root)
    {
        Write(text, root, "");
        text.Write('\n');
    }

    private static void Write(TextWriter text, Element element, string indent)
    {
        text.Write($"{{\n{indent}  \"type\": \"{element.Type}\"");
        foreach (var (key, value, isNumber, _) in element.Values)
        {
            text.Write(
                $",\n{indent}  \"{key}\": {(isNumber ? value : $"\"{JsonEncodedText.Encode(value, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"")}"
            );
        }
        if (element.ChildrenKey is not null)
        {
            text.Write($",\n{indent}  \"{element.ChildrenKey}\": [");
            var count = 0;
            foreach (var child in element.Children)
            {
                text.Write($"{(count++ == 0 ? "" : ",")}\n{indent}    ");
                Write(text, child, indent + "    ");
            }

            text.Write(count == 0 ? "]" : $"\n{indent}  ]");
        }

        text.Write($"\n{indent}}}");
    }

    private Location At(in Utf8JsonReader json)
    {
        var offset = (int)json.TokenStartIndex;
        _line = (offset, _line.Number + bytes.AsSpan(_line.Offset, offset - _line.Offset).Count((byte)'\n'));
        return new(path, _line.Number);
    }

    private Element ReadObject(ref Utf8JsonReader json, string type)
    {
        var children = new List<Element>();
        var element = new Element(type, [], children, At(json));
        if (json.TokenType != JsonTokenType.StartObject)
            throw element.Error("this is no object. Write each node, edge or arrival in braces.");

        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            // A million arrivals share their six keys.
            var key = json.GetString()!;
            key = _keys.TryAdd(key, key) ? key : _keys[key];
            var at = At(json);
            json.Read();
            if (Children.TryGetValue(key, out var childType))
            {
                element = element with { ChildrenKey = key };
                if (json.TokenType != JsonTokenType.StartArray)
                {
                    throw new CompDseException(
                        ErrorCode.NetworkFile,
                        $"'{key}' is no list. Write it in square brackets.",
                        at
                    );
                }
                while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                    children.Add(ReadObject(ref json, childType));
            }
            else if (element.Optional(key) is not null)
            {
                throw new CompDseException(ErrorCode.NetworkFile, $"this object has '{key}' twice. Keep one.", at);
            }
            else if (element.Values.Count > 100)
            {
                throw element.Error(
                    "this object has over 100 keys, so it is no part of a topology or of traffic. Name another file."
                );
            }
            else if (json.TokenType != JsonTokenType.Null)
            {
                element.Values.Add(new(key, Scalar(ref json), json.TokenType == JsonTokenType.Number, at.Line));
            }
        }

        var named = element.Optional("type");
        element.Values.RemoveAll(value => value.Key.Equals("type", StringComparison.OrdinalIgnoreCase));
        return named is null ? element : element with { Type = named };
    }

    private static string Scalar(ref Utf8JsonReader json)
    {
        if (json.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
            return json.TokenType == JsonTokenType.String ? json.GetString()! : Encoding.UTF8.GetString(json.ValueSpan);
        json.Skip();
        return "";
    }
}
