using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using static CompDse.Traces.SettingsFile;

namespace CompDse.Traces;

/// <summary>What <c>host.json</c> says. Every part is optional.</summary>
/// <param name="Location">The file, whether or not it exists.</param>
internal sealed record HostFile(Location Location)
{
    public const string FileName = "host.json";

    private static readonly string[] Keys =
    [
        "frequency",
        "cores",
        "addresses",
        "clock_offset",
        "encoding",
        "lost_events",
        "warnings",
    ];

    public long? Hertz { get; private init; }

    public int? Cores { get; private init; }

    public List<InterfaceAddress> Addresses { get; private init; } = [];

    /// <summary>The nanoseconds to add to the host's times.</summary>
    public long? ClockOffset { get; private init; }

    /// <summary>That of the host's text files, unless they have a byte-order mark.</summary>
    public Encoding? Encoding { get; private init; }

    /// <summary>How many events the tracer says it has dropped.</summary>
    public long LostEvents { get; private init; }

    /// <summary>What the recorder could not follow, in its own words.</summary>
    public List<string> Warnings { get; private init; } = [];

    public static HostFile Read(string folder)
    {
        var path = TraceLayout.FileNamed(folder, FileName);
        return SettingsFile.Read(path, new HostFile(new Location(path)), (known, setting) =>
            known.With(setting, Path.GetFileName(folder))
        );
    }

    private static long ReadFrequency(JsonElement value) =>
        FieldText.TryFrequency(Text(value), out var hertz)
            ? hertz
            : throw Error(
                $"the frequency is {value.GetRawText()}. {Numeral.Doubt(Text(value))}Write whole hertz, or a unit as in \"2.4 GHz\"."
            );

    private static long ReadCount(JsonProperty setting) =>
        FieldText.TryWhole(Text(setting.Value), out var count)
            ? count
            : throw Error(
                $"the {setting.Name} are {setting.Value.GetRawText()}. {Numeral.Doubt(Text(setting.Value))}Write a whole number of zero or more."
            );

    private static long ReadOffset(string text) =>
        FieldText.TrySeconds(text, out var nanoseconds)
            ? nanoseconds
            : UnitScale.Time.Parse(text, usualUnit: "s") / 1000;

    private static Encoding ReadEncoding(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Encoding
            .GetEncodings()
            .FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?.GetEncoding()
        ?? throw Error($"there is no encoding '{name}'. Name one as in \"windows-1251\", \"shift_jis\" or \"gbk\".");

    private static InterfaceAddress ReadAddress(JsonElement value)
    {
        var parts = Text(value).Split('/');
        if (parts.Length <= 2 && InterfaceAddress.LooksWhole(parts[0]) && IPAddress.TryParse(parts[0], out var address))
        {
            if (parts.Length == 1)
                return InterfaceAddress.WithUsualPrefix(address);
            if (
                byte.TryParse(parts[1], CultureInfo.InvariantCulture, out var prefix)
                && prefix <= 8 * address.GetAddressBytes().Length
            )
            {
                return new(address, prefix);
            }
        }

        throw Error($"{value.GetRawText()} is not an address. Write it as in \"10.0.0.1/16\".");
    }

    private HostFile With(JsonProperty setting, string host) =>
        setting.Name switch
        {
            "frequency" => this with { Hertz = ReadFrequency(setting.Value) },
            "cores" => this with { Cores = Limits.CheckedCores(ReadCount(setting), host) },
            "lost_events" => this with { LostEvents = ReadCount(setting) },
            "warnings" => this with { Warnings = Items(setting.Value).ConvertAll(Text) },
            "addresses" => this with { Addresses = Items(setting.Value).ConvertAll(ReadAddress) },
            "clock_offset" => this with { ClockOffset = ReadOffset(Text(setting.Value)) },
            "encoding" => this with { Encoding = ReadEncoding(Text(setting.Value)) },
            _ => throw Spelling.Unknown("setting", setting.Name, Keys),
        };
}
