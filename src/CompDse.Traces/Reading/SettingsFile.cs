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

    /// <summary>
    /// Folds the settings of the file, if it exists, into <paramref name="defaults"/>. An error gets its setting's
    /// line.
    /// </summary>
    public static T Read<T>(string path, T defaults, Func<T, JsonProperty, T> apply)
    {
        if (!File.Exists(path))
            return defaults;

        try
        {
            var bytes = Encoding.UTF8.GetBytes(InputFile.Text(path, Limits.SettingsFile));
            using var json = JsonDocument.Parse(
                bytes,
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            var result = defaults;

            // The version comes first, since a newer file may have settings that this release does not know.
            foreach (var setting in Members(json.RootElement, "the file").OrderBy(setting => setting.Name != "version"))
            {
                var at = new Location(path, LineOf(setting, bytes));
                if (setting.Name == "version")
                    CheckVersion(setting.Value, at);
                else
                    result = at.Blamed(() => apply(result, setting));
            }

            return result;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            // The second is how System.Text.Json reports an escape that is no character.
            var at = new Location(path, (int)((e as JsonException)?.LineNumber ?? -1) + 1);
            throw new CompDseException(
                ErrorCode.SettingsFile,
                $"this is not valid JSON: {e.Message.Split(" LineNumber")[0]} Correct it.",
                at
            );
        }
        catch (CompDseException e)
        {
            throw e.At(new(path));
        }
    }

    public static List<JsonProperty> Members(JsonElement json, string what)
    {
        var members =
            json.ValueKind == JsonValueKind.Object
                ? json.EnumerateObject().ToList()
                : throw Error($"{what} is not a JSON object. Write it in braces.");
        return members.CountBy(member => member.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw Error($"'{twice}' is given twice. Remove one.")
            : members;
    }

    /// <summary>The items of an array, or a single value in place of one.</summary>
    public static List<JsonElement> Items(JsonElement json) =>
        json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [json];

    public static string Text(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();

    public static CompDseException Error(string message) => new(ErrorCode.SettingsFile, message);

    private static void CheckVersion(JsonElement value, Location at)
    {
        if (!Numeral.TryCount(Text(value), out var version) || version < 1)
        {
            throw new CompDseException(
                ErrorCode.SettingsFile,
                $"the version is {value.GetRawText()}. Write the whole number {Version}, or leave it out.",
                at
            );
        }
        if (version > Version)
        {
            throw new CompDseException(
                ErrorCode.ModelVersion,
                $"the file has version {version}, but this release reads only {Version}. Update CompDse.",
                at
            );
        }
    }

    // A JsonDocument keeps no lines, but its names are slices of the bytes that it was parsed from.
    private static int LineOf(JsonProperty setting, ReadOnlySpan<byte> file) =>
        file.Overlaps(JsonMarshal.GetRawUtf8PropertyName(setting), out var offset)
            ? 1 + file[..offset].Count((byte)'\n')
            : 0;
}
