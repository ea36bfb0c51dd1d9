using System.Globalization;
using System.Net;
using System.Text.Json;

namespace CompDse.Traces;

/// <summary>What <c>host.json</c> says. Every part is optional.</summary>
/// <param name="Location">The file, whether or not it exists.</param>
internal sealed record HostFile(Location Location)
{
    private const int LargestFile = 1 << 20;
    private static readonly string[] Keys = ["frequency", "cores", "addresses", "clock_offset"];

    public long? Hertz { get; private init; }

    public int? Cores { get; private init; }

    public List<InterfaceAddress> Addresses { get; private init; } = [];

    /// <summary>The nanoseconds to add to the host's times.</summary>
    public long? ClockOffset { get; private init; }

    public static HostFile Read(HostFolder host)
    {
        var file = new HostFile(new Location(Path.Combine(host.Path, "host.json")));
        if (new FileInfo(file.Location.File!) is not { Exists: true } info)
            return file;
        if (info.Length > LargestFile)
            throw file.Error($"the file is larger than {LargestFile} bytes. Check that it is the right one.");

        try
        {
            var options = new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
            using var json = JsonDocument.Parse(File.ReadAllText(info.FullName), options);
            return json.RootElement.ValueKind == JsonValueKind.Object
                ? json.RootElement.EnumerateObject().Aggregate(file, (known, setting) => known.With(setting, host.Name))
                : throw file.Error("""the file is not a JSON object. Write it as in {"frequency": "2.4 GHz", "cores": 4}.""");
        }
        catch (JsonException e)
        {
            var at = file.Location with { Line = (int)(e.LineNumber ?? -1) + 1 };
            throw new CompDseException(ErrorCode.HostFile, $"this is not valid JSON: {e.Message.Split(" LineNumber")[0]} Correct it.", at);
        }
        catch (CompDseException e)
        {
            throw e.At(file.Location);
        }
    }

    private static string Text(JsonElement value) => value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();

    private HostFile With(JsonProperty setting, string host) => setting.Name switch
    {
        "frequency" => this with { Hertz = ReadFrequency(setting.Value) },
        "cores" => this with { Cores = Limits.CheckedCores(ReadCount(setting.Value), host) },
        "addresses" when setting.Value.ValueKind == JsonValueKind.Array => this with { Addresses = [.. setting.Value.EnumerateArray().Select(ReadAddress)] },
        "addresses" => this with { Addresses = [ReadAddress(setting.Value)] },
        "clock_offset" => this with { ClockOffset = ReadOffset(Text(setting.Value)) },
        _ => throw Spelling.Unknown("setting", setting.Name, Keys),
    };

    private long ReadFrequency(JsonElement value) =>
        FieldText.TryFrequency(Text(value), out var hertz) ? hertz : throw Error($"the frequency is {value.GetRawText()}. Write it as in \"2.4 GHz\".");

    private long ReadCount(JsonElement value) => long.TryParse(Text(value), CultureInfo.InvariantCulture, out var count)
        ? count
        : throw Error($"the cores are {value.GetRawText()}. Write a whole number.");

    private static long ReadOffset(string text) => FieldText.TrySeconds(text, out var nanoseconds) ? nanoseconds : UnitScale.Time.Parse(text) / 1000;

    private InterfaceAddress ReadAddress(JsonElement value)
    {
        var parts = Text(value).Split('/');
        if (parts.Length <= 2 && IPAddress.TryParse(parts[0], out var address))
        {
            if (parts.Length == 1)
                return InterfaceAddress.WithUsualPrefix(address);
            if (byte.TryParse(parts[1], CultureInfo.InvariantCulture, out var prefix) && prefix <= 8 * address.GetAddressBytes().Length)
                return new(address, prefix);
        }

        throw Error($"{value.GetRawText()} is not an address. Write it as in \"10.0.0.1/16\".");
    }

    private CompDseException Error(string message) => new(ErrorCode.HostFile, message, Location);
}
