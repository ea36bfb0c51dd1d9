using System.Text.Json;

namespace CompDse.Traces.Ctf;

/// <summary>Reads the members of the JSON objects in CTF 2 metadata.</summary>
internal static class Ctf2Json
{
    public static JsonElement? Optional(this JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) ? value : null;

    public static JsonElement Required(this JsonElement json, string name)
    {
        if (!json.TryGetProperty(name, out var value))
            throw new JsonException($"'{name}' is missing");

        return value;
    }

    /// <summary>The text of a member, or null if the object lacks the member.</summary>
    public static string? Text(this JsonElement json, string name) => json.Optional(name)?.GetString();

    /// <summary>The items of a member that is an array. A missing member has no items.</summary>
    public static IEnumerable<JsonElement> ItemsOf(this JsonElement json, string name) =>
        json.Optional(name)?.EnumerateArray() ?? Enumerable.Empty<JsonElement>();

    /// <summary>The members of a member that is an object. A missing member has no members.</summary>
    public static IEnumerable<JsonProperty> MembersOf(this JsonElement json, string name) =>
        json.Optional(name)?.EnumerateObject() ?? Enumerable.Empty<JsonProperty>();

    /// <summary>The value of a signed or unsigned integer of 64 bits.</summary>
    public static Int128 Integer(this JsonElement json) => json.TryGetInt64(out var signed) ? signed : json.GetUInt64();
}
