using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace CompDse.Traces;

/// <summary>
/// Reads a small JSON file that a user wrote. Comments and trailing commas are allowed, and so is <c>"version": 1</c>.
/// </summary>
internal static class SettingsFile
{
    private const int Version = 1;

    private static readonly JsonDocumentOptions Syntax = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>
    /// Applies each setting of the file, if the file exists, to <paramref name="defaults"/>. An error in a setting gets
    /// that setting's line.
    /// </summary>
    public static T Read<T>(string path, T defaults, Func<T, JsonProperty, T> apply)
    {
        if (!File.Exists(path))
            return defaults;

        try
        {
            return ApplySettings(path, defaults, apply);
        }
        catch (JsonException error)
        {
            var line = (int)(error.LineNumber + 1 ?? 0);
            throw InvalidJson(error, new(path, line));
        }
        catch (InvalidOperationException error)
        {
            // This is how System.Text.Json reports an escape that is no character.
            throw InvalidJson(error, new(path));
        }
        catch (CompDseException error)
        {
            throw error.At(new(path));
        }
    }

    /// <summary>The members of a JSON object, of which no two may have one name.</summary>
    /// <param name="json">The object.</param>
    /// <param name="description">What an error calls the object.</param>
    public static List<JsonProperty> Members(JsonElement json, string description)
    {
        if (json.ValueKind != JsonValueKind.Object)
            throw Error($"{description} is not a JSON object. Write it in braces.");

        var members = json.EnumerateObject().ToList();
        foreach (var (name, count) in members.CountBy(member => member.Name))
        {
            if (count > 1)
                throw Error($"'{name}' is given twice. Remove one.");
        }

        return members;
    }

    /// <summary>The items of an array. A single value counts as an array of one item.</summary>
    public static List<JsonElement> Items(JsonElement json) =>
        json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [json];

    /// <summary>The content of a string, or any other value as it is written.</summary>
    public static string Text(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();

    public static CompDseException Error(string message) => new(ErrorCode.SettingsFile, message);

    /// <summary>The message of an error of System.Text.Json, without the position that it appends.</summary>
    public static string WithoutPosition(Exception error) => error.Message.Split(" LineNumber")[0];

    private static T ApplySettings<T>(string path, T defaults, Func<T, JsonProperty, T> apply)
    {
        var bytes = Encoding.UTF8.GetBytes(InputFile.Text(path, Limits.SettingsFile));
        using var json = JsonDocument.Parse(bytes, Syntax);
        var settings = Members(json.RootElement, "the file");

        // The version comes first, since a newer file may have settings that this release does not know.
        foreach (var version in settings.Where(IsVersion))
            CheckVersion(version.Value, new(path, LineOf(version, bytes)));

        var result = defaults;
        foreach (var setting in settings.Where(setting => !IsVersion(setting)))
        {
            var location = new Location(path, LineOf(setting, bytes));
            result = location.LocateErrors(() => apply(result, setting));
        }

        return result;
    }

    private static bool IsVersion(JsonProperty setting) => setting.Name == "version";

    private static void CheckVersion(JsonElement value, Location location)
    {
        if (!Numeral.TryCount(Text(value), out var version) || version < 1)
        {
            throw new CompDseException(
                ErrorCode.SettingsFile,
                $"the version is {value.GetRawText()}. Write the whole number {Version}, or leave it out.",
                location
            );
        }

        if (version > Version)
        {
            throw new CompDseException(
                ErrorCode.ModelVersion,
                $"the file has version {version}, but this release reads only {Version}. Update CompDse.",
                location
            );
        }
    }

    // A JsonDocument keeps no lines, but its names are slices of the bytes that it was parsed from.
    private static int LineOf(JsonProperty setting, ReadOnlySpan<byte> file)
    {
        var name = JsonMarshal.GetRawUtf8PropertyName(setting);
        if (!file.Overlaps(name, out var offset))
            return 0;

        return 1 + file[..offset].Count((byte)'\n');
    }

    private static CompDseException InvalidJson(Exception error, Location location) =>
        new(ErrorCode.SettingsFile, $"this is not valid JSON: {WithoutPosition(error)} Correct it.", location);
}
