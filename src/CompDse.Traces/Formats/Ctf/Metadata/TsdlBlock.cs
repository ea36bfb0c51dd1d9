using System.Globalization;

namespace CompDse.Traces.Ctf;

/// <summary>What stands between the braces of <c>trace</c>, <c>event</c>, <c>integer</c> and the like.</summary>
internal sealed class TsdlBlock(Location location)
{
    public Location Location => location;

    public Dictionary<string, string> Values { get; } = [];

    public Dictionary<string, FieldClass> Types { get; } = [];

    public string? this[string key] => Values.GetValueOrDefault(key);

    public Int128? Number(string key) =>
        this[key] is not { } text ? null
        : Int128.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number
        : throw Error($"'{key}' is '{text}', which is no number");

    public Member? Root(string key) =>
        Types.GetValueOrDefault(key) switch
        {
            null => null,
            StructClass fields => new(key, fields),
            _ => throw Error($"'{key}' is no structure"),
        };

    /// <summary>Null stands for the byte order of the trace.</summary>
    public bool? IsBigEndian =>
        this["byte_order"] switch
        {
            null or "native" => null,
            "be" or "network" => true,
            "le" => false,
            var other => throw Error($"'{other}' is no byte order"),
        };

    public CompDseException Error(string cause) => MetadataFile.Error(cause, location);
}
