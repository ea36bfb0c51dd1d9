using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace CompDse;

internal static class JsonText
{
    private const int Version = 1;

    /// <summary>An object that begins with the version of the product's JSON.</summary>
    public static string Document(Action<Utf8JsonWriter> members, bool isIndented = true)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (
            var json = new Utf8JsonWriter(
                buffer,
                new()
                {
                    Indented = isIndented,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.Default,
                }
            )
        )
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
    /// <param name="file">Where it is from.</param>
    /// <param name="code">That of its errors.</param>
    /// <param name="expected">What it should hold, and then the remedy.</param>
    /// <param name="read">Gets its root.</param>
    public static T Read<T>(string text, string file, ErrorCode code, string expected, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(
                text,
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            if (!Numeral.TryCount(document.RootElement.GetProperty("version").GetRawText(), out var version))
                throw new CompDseException(code, $"the file's version is not a whole number. Write {Version}.");
            if (version > Version)
            {
                throw new CompDseException(
                    ErrorCode.ModelVersion,
                    $"the file has version {version}, but this release of CompDse reads up to {Version}. Update CompDse."
                );
            }

            return read(document.RootElement);
        }
        catch (JsonException e)
        {
            throw new CompDseException(
                code,
                "this is not valid JSON. Restore the file, or resolve its merge conflict.",
                new(file, (int)(e.LineNumber ?? 0) + 1)
            );
        }
        catch (Exception e)
            when (e
                    is KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or OverflowException
                        or ArgumentException
            )
        {
            throw new CompDseException(code, $"this file does not hold {expected}", new(file));
        }
        catch (CompDseException e)
        {
            throw e.At(new(file));
        }
    }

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
    /// A duration as seconds, under the name with <c>_s</c>; energy as joules, with <c>_j</c>; a ratio as a factor.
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
}
