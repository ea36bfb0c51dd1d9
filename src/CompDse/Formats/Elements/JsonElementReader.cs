using System.Text;
using System.Text.Json;

namespace CompDse;

/// <summary>Parses JSON into elements that know their lines. Comments and trailing commas are allowed.</summary>
internal sealed class JsonElementReader(byte[] bytes, string path)
{
    private const int MostKeys = 100;

    /// <summary>The keys whose arrays hold children, each with the type of a child that states no type.</summary>
    private static readonly Dictionary<string, string> DefaultChildTypes = new(StringComparer.OrdinalIgnoreCase)
    {
        ["nodes"] = "",
        ["edges"] = "edge",
        ["arrivals"] = "arrival",
    };

    private static readonly JsonReaderOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,

        // Each level of elements is an object inside an array.
        MaxDepth = 2 * ElementFile.DeepestNesting,
    };

    /// <summary>One string for each distinct key, so that a million arrivals share their six keys.</summary>
    private readonly Dictionary<string, string> _sharedKeys = [];

    // Lines have been counted up to this offset, which is on this line.
    private int _countedOffset;
    private int _line = 1;

    public static Element Read(string text, string path)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var json = new Utf8JsonReader(bytes, Options);
        var reader = new JsonElementReader(bytes, path);
        try
        {
            json.Read();
            var root = reader.ReadObject(ref json, defaultType: "");

            // Reading once more throws if anything follows the root.
            json.Read();
            return root;
        }
        catch (JsonException error) when (error.LineNumber is { } linesAbove)
        {
            throw SyntaxError(error, new Location(path, (int)linesAbove + 1));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw SyntaxError(error, reader.LocateToken(json));
        }
    }

    private static CompDseException SyntaxError(Exception error, Location location)
    {
        // The message of .NET ends in the position, which the location already gives.
        var cause = error.Message.Split(" LineNumber:")[0].TrimEnd('.');
        return new CompDseException(
            ErrorCode.NetworkFile,
            $"this is not valid JSON: {cause}. Mend it, or copy the file again.",
            location
        );
    }

    /// <summary>Adds the current value to an element. A value of null counts as absent.</summary>
    private static void ReadValue(ref Utf8JsonReader json, Element element, string key, Location keyLocation)
    {
        if (element.Optional(key) is not null)
            throw new CompDseException(ErrorCode.NetworkFile, $"this object has '{key}' twice. Keep one.", keyLocation);

        if (element.Values.Count > MostKeys)
        {
            throw element.Error(
                $"this object has over {MostKeys} keys, so it is no part of a topology or of traffic. "
                    + "Name another file."
            );
        }

        if (json.TokenType == JsonTokenType.Null)
            return;

        var isNumber = json.TokenType == JsonTokenType.Number;
        element.Values.Add(new ElementValue(key, ReadText(ref json), isNumber, keyLocation.Line));
    }

    /// <summary>Reads the current value as it is written. An object or an array is skipped, and has no text.</summary>
    private static string ReadText(ref Utf8JsonReader json)
    {
        if (json.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            json.Skip();
            return "";
        }

        return json.TokenType == JsonTokenType.String ? json.GetString()! : Encoding.UTF8.GetString(json.ValueSpan);
    }

    private Element ReadObject(ref Utf8JsonReader json, string defaultType)
    {
        var children = new List<Element>();
        var element = new Element(defaultType, Values: [], children, LocateToken(json));
        if (json.TokenType != JsonTokenType.StartObject)
            throw element.Error("this is no object. Write each node, edge or arrival in braces.");

        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var key = ShareKey(json.GetString()!);
            var keyLocation = LocateToken(json);
            json.Read();
            if (DefaultChildTypes.ContainsKey(key))
            {
                element = element with { ChildrenKey = key };
                ReadChildren(ref json, children, key, keyLocation);
            }
            else
            {
                ReadValue(ref json, element, key, keyLocation);
            }
        }

        // The member 'type' stands for the name of an XML element, so it is not one of the values.
        var statedType = element.Optional("type");
        element.Values.RemoveAll(value => value.Key.Equals("type", StringComparison.OrdinalIgnoreCase));
        return statedType is null ? element : element with { Type = statedType };
    }

    private void ReadChildren(ref Utf8JsonReader json, List<Element> children, string key, Location keyLocation)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            throw new CompDseException(
                ErrorCode.NetworkFile,
                $"'{key}' is no list. Write it in square brackets.",
                keyLocation
            );
        }

        var defaultType = DefaultChildTypes[key];
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            children.Add(ReadObject(ref json, defaultType));
    }

    private string ShareKey(string key) => _sharedKeys.TryAdd(key, key) ? key : _sharedKeys[key];

    /// <summary>
    /// Returns the line of the current token. The reader only moves forward, so each byte is counted once.
    /// </summary>
    private Location LocateToken(in Utf8JsonReader json)
    {
        var offset = (int)json.TokenStartIndex;
        _line += bytes.AsSpan(_countedOffset, offset - _countedOffset).Count((byte)'\n');
        _countedOffset = offset;
        return new Location(path, _line);
    }
}
