using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;

namespace CompDse.Traces;

/// <summary>What <c>host.json</c> says. Every part is optional.</summary>
/// <param name="Location">The file, whether or not it exists.</param>
internal sealed record HostFile(Location Location)
{
    public const string FileName = "host.json";

    private const int PicosecondsInANanosecond = 1000;

    private static readonly string[] Keys =
    [
        "frequency",
        "cores",
        "addresses",
        "clock_offset",
        "encoding",
        "lost_events",
        CoreSpeed.Key,
        "warnings",
        "scheduler_event_cost",
        "remote_wake_cost",
        "wake_latency",
    ];

    public long? Hertz { get; init; }

    public int? Cores { get; init; }

    public List<InterfaceAddress> Addresses { get; init; } = [];

    /// <summary>The nanoseconds to add to the host's times.</summary>
    public long? ClockOffset { get; init; }

    /// <summary>The encoding of the host's text files, unless they have a byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>How many events the tracer says it has dropped.</summary>
    public long LostEvents { get; init; }

    /// <summary>How fast each core was around the recording, if that was measured.</summary>
    public List<CoreSpeed> CoreSpeeds { get; init; } = [];

    /// <summary>What the recorder could not follow, in its own words.</summary>
    public List<string> Warnings { get; init; } = [];

    /// <summary>The nanoseconds that recording one switch or wake-up took from the running task.</summary>
    public long SchedulerEventCost { get; init; }

    /// <summary>
    /// The nanoseconds that waking a thread on another core costs each side, if a probe has measured them.
    /// </summary>
    public long? RemoteWakeCost { get; init; }

    /// <summary>The nanoseconds that an idle core needs to run a woken thread, if a probe has measured them.</summary>
    public long? WakeLatency { get; init; }

    public static HostFile Read(string folder)
    {
        var path = FolderSearch.FileNamed(folder, FileName);
        var host = Path.GetFileName(folder);
        var defaults = new HostFile(new Location(path));
        return SettingsFile.Read(path, defaults, (soFar, setting) => soFar.With(setting, host));
    }

    /// <summary>Passes on the losses and warnings that were noted in the file when the trace was recorded.</summary>
    public void ReportRecordingProblems(Findings findings)
    {
        if (LostEvents > 0)
            findings.AddLoss(Location, LostEvents, "event");
        foreach (var warning in Warnings)
            findings.AddVerbatim(new(ErrorCode.Recording, warning, Location));
        CoreSpeed.Report(CoreSpeeds, Location, findings);
    }

    private static long ReadFrequency(JsonElement value)
    {
        var text = SettingsFile.Text(value);
        if (!FieldText.TryFrequency(text, out var hertz))
        {
            throw SettingsFile.Error(
                $"the frequency is {value.GetRawText()}. {Numeral.ExplainMarks(text)}"
                    + "Write whole hertz, or a unit as in \"2.4 GHz\"."
            );
        }

        return hertz;
    }

    private static long ReadCount(JsonProperty setting)
    {
        var text = SettingsFile.Text(setting.Value);
        if (!FieldText.TryWhole(text, out var count))
        {
            throw SettingsFile.Error(
                $"the {setting.Name} are {setting.Value.GetRawText()}. {Numeral.ExplainMarks(text)}"
                    + "Write a whole number of zero or more."
            );
        }

        return count;
    }

    /// <summary>Reads seconds, or a time with its unit, as nanoseconds.</summary>
    private static long ReadOffset(JsonElement value)
    {
        var text = SettingsFile.Text(value);
        if (FieldText.TrySeconds(text, out var nanoseconds))
            return nanoseconds;

        return UnitScale.Time.Parse(text, usualUnit: "s") / PicosecondsInANanosecond;
    }

    private static long ReadCost(JsonProperty setting)
    {
        const long LongestCost = 1_000_000;
        var nanoseconds = ReadOffset(setting.Value);
        if (nanoseconds is < 0 or > LongestCost)
        {
            throw SettingsFile.Error(
                $"the {setting.Name} is {setting.Value.GetRawText()}. Write a time from 0 to 1 ms, as in \"2 us\"."
            );
        }

        return nanoseconds;
    }

    private static Encoding ReadEncoding(JsonElement value)
    {
        var name = SettingsFile.Text(value);
        if (CodePagesEncodingProvider.Instance.GetEncoding(name) is { } codePage)
            return codePage;

        foreach (var builtIn in Encoding.GetEncodings())
        {
            if (builtIn.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return builtIn.GetEncoding();
        }

        throw SettingsFile.Error(
            $"there is no encoding '{name}'. Name one as in \"windows-1251\", \"shift_jis\" or \"gbk\"."
        );
    }

    private static InterfaceAddress ReadAddress(JsonElement value)
    {
        var parts = SettingsFile.Text(value).Split('/');
        if (
            parts.Length > 2
            || !InterfaceAddress.LooksWhole(parts[0])
            || !IPAddress.TryParse(parts[0], out var address)
        )
        {
            throw InvalidAddress(value);
        }
        if (parts.Length == 1)
            return InterfaceAddress.WithUsualPrefix(address);

        var addressBits = 8 * address.GetAddressBytes().Length;
        if (!byte.TryParse(parts[1], CultureInfo.InvariantCulture, out var prefix) || prefix > addressBits)
            throw InvalidAddress(value);

        return new(address, prefix);
    }

    private static CompDseException InvalidAddress(JsonElement value) =>
        SettingsFile.Error($"{value.GetRawText()} is not an address. Write it as in \"10.0.0.1/16\".");

    private HostFile With(JsonProperty setting, string host) =>
        setting.Name switch
        {
            "frequency" => this with { Hertz = ReadFrequency(setting.Value) },
            "cores" => this with { Cores = Limits.CheckedCores(ReadCount(setting), host) },
            "lost_events" => this with { LostEvents = ReadCount(setting) },
            CoreSpeed.Key => this with { CoreSpeeds = CoreSpeed.Read(setting.Value) },
            "warnings" => this with { Warnings = SettingsFile.Items(setting.Value).ConvertAll(SettingsFile.Text) },
            "addresses" => this with { Addresses = SettingsFile.Items(setting.Value).ConvertAll(ReadAddress) },
            "clock_offset" => this with { ClockOffset = ReadOffset(setting.Value) },
            "scheduler_event_cost" => this with { SchedulerEventCost = ReadCost(setting) },
            "wake_latency" => this with { WakeLatency = ReadCost(setting) },
            "remote_wake_cost" => this with { RemoteWakeCost = ReadCost(setting) },
            "encoding" => this with { Encoding = ReadEncoding(setting.Value) },
            _ => throw Spelling.Unknown("setting", setting.Name, Keys),
        };
}
