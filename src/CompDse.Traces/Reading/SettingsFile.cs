using System.Text.Json;

namespace CompDse.Traces;

/// <summary>Reads a small JSON file that a user wrote. Comments and trailing commas are allowed, and so is <c>"version": 1</c>.</summary>
internal static class SettingsFile
{
    private const int Version = 1;

    /// <summary>Folds the settings of the file, if it exists, into <paramref name="defaults"/>. Errors are placed in the file.</summary>
    public static T Read<T>(string path, T defaults, Func<T, JsonProperty, T> apply)
    {
        if (!File.Exists(path))
            return defaults;

        try
        {
            var text = Storage.InputFile.Text(path, Limits.SettingsFile);
            using var json = JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            var settings = Members(json.RootElement, "the file").ToLookup(setting => setting.Name == "version");
            if (settings[true].Any(version => Text(version.Value) != $"{Version}"))
                throw new CompDseException(ErrorCode.ModelVersion, $"this release of CompDse reads version {Version} of this file. Update CompDse.");
            return settings[false].Aggregate(defaults, apply);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            // The second is how System.Text.Json reports an escape that is no character.
            var at = new Location(path, (int)((e as JsonException)?.LineNumber ?? -1) + 1);
            throw new CompDseException(ErrorCode.SettingsFile, $"this is not valid JSON: {e.Message.Split(" LineNumber")[0]} Correct it.", at);
        }
        catch (CompDseException e)
        {
            throw e.At(new(path));
        }
    }

    public static List<JsonProperty> Members(JsonElement json, string what)
    {
        var members = json.ValueKind == JsonValueKind.Object
            ? json.EnumerateObject().ToList()
            : throw Error($"{what} is not a JSON object. Write it in braces.");
        return members.CountBy(member => member.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw Error($"'{twice}' is given twice. Remove one.")
            : members;
    }

    /// <summary>The items of an array, or a single value in place of one.</summary>
    public static List<JsonElement> Items(JsonElement json) => json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [json];

    public static string Text(JsonElement value) => value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();

    public static CompDseException Error(string message) => new(ErrorCode.SettingsFile, message);
}
