using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace CompDse;

/// <summary>Writes and reads the JSON documents that CompDse prints and stores.</summary>
internal static class JsonText
{
    private const int Version = 1;

    /// <summary>Returns a JSON object whose first member is the version of CompDse's JSON.</summary>
    public static string Document(Action<Utf8JsonWriter> members, bool isIndented = true)
    {
        var options = new JsonWriterOptions
        {
            Indented = isIndented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.Default,
        };
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            members(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>
    /// Reads a document that <see cref="Document"/> wrote. Whatever <paramref name="read"/> does not find in it is an
    /// error.
    /// </summary>
    /// <param name="text">The document.</param>
    /// <param name="file">The path that errors name.</param>
    /// <param name="code">The code of the errors.</param>
    /// <param name="expected">
    /// The text that follows "this file does not hold": the expected content, and the remedy.
    /// </param>
    /// <param name="read">Converts the document's root.</param>
    public static T Read<T>(string text, string file, ErrorCode code, string expected, Func<JsonElement, T> read)
    {
        var options = new JsonDocumentOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        };
        try
        {
            using var document = JsonDocument.Parse(text, options);
            CheckVersion(document.RootElement, code);
            return read(document.RootElement);
        }
        catch (JsonException error)
        {
            var line = (int)(error.LineNumber ?? 0) + 1;
            throw new CompDseException(
                code,
                "this is not valid JSON. Restore the file, or resolve its merge conflict.",
                new Location(file, line)
            );
        }
        catch (Exception error) when (IsAboutUnexpectedContent(error))
        {
            throw new CompDseException(code, $"this file does not hold {expected}", new Location(file));
        }
        catch (CompDseException error)
        {
            throw error.At(new Location(file));
        }
    }

    /// <summary>Writes an array with one object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>
    /// Writes a duration in seconds with the suffix <c>_s</c> on its name, energy in joules with <c>_j</c>, and a ratio
    /// as a factor.
    /// </summary>
    public static void WriteQuantity(this Utf8JsonWriter json, string name, object value)
    {
        json.WritePropertyName(name + Figure.Suffix(Figure.DimensionOf(value)));
        json.WriteRawValue(Figure.Exact(value));
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double> numbers)
    {
        json.WriteStartArray(name);
        foreach (var number in numbers)
            json.WriteNumberValue(number);
        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
            json.WriteStringValue(item);
        json.WriteEndArray();
    }

    private static void CheckVersion(JsonElement root, ErrorCode code)
    {
        var versionText = root.GetProperty("version").GetRawText();
        if (!Numeral.TryCount(versionText, out var version))
            throw new CompDseException(code, $"the file's version is not a whole number. Write {Version}.");
        if (version > Version)
        {
            throw new CompDseException(
                ErrorCode.ModelVersion,
                $"the file has version {version}, but this release of CompDse reads up to {Version}. Update CompDse."
            );
        }
    }

    /// <summary>Whether an exception means that a member is missing, or has the wrong type or range.</summary>
    private static bool IsAboutUnexpectedContent(Exception error) =>
        error
            is KeyNotFoundException
                or InvalidOperationException
                or FormatException
                or OverflowException
                or ArgumentException;
}
