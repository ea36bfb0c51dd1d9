using System.Globalization;

namespace CompDse.Traces.Ctf;

/// <summary>What stands between the braces of <c>trace</c>, <c>event</c>, <c>integer</c> and the like.</summary>
internal sealed class TsdlBlock(Location location)
{
    public Location Location => location;

    /// <summary>The entries of the form <c>key = value;</c>.</summary>
    public Dictionary<string, string> Values { get; } = [];

    /// <summary>The entries of the form <c>key := type;</c>.</summary>
    public Dictionary<string, FieldClass> Types { get; } = [];

    /// <summary>The block's byte order, or null if it has the byte order of the trace.</summary>
    public bool? IsBigEndian =>
        this["byte_order"] switch
        {
            null or "native" => null,
            "be" or "network" => true,
            "le" => false,
            var other => throw Error($"'{other}' is no byte order"),
        };

    public string? this[string key] => Values.GetValueOrDefault(key);

    /// <summary>The value of a key as a number, or null if the block lacks the key.</summary>
    public Int128? Number(string key)
    {
        if (this[key] is not { } text)
            return null;
        if (!Int128.TryParse(text, CultureInfo.InvariantCulture, out var number))
            throw Error($"'{key}' is '{text}', which is no number");

        return number;
    }

    /// <summary>The structure that a key declares as the root of a scope, or null if the block lacks the key.</summary>
    public Member? Root(string key)
    {
        if (!Types.TryGetValue(key, out var type))
            return null;
        if (type is not StructClass)
            throw Error($"'{key}' is no structure");

        return new(key, type);
    }

    public CompDseException Error(string cause) => MetadataFile.Error(cause, location);
}
