using System.Globalization;

namespace CompDse;

/// <summary>Writes a model's outline in the form that <see cref="OutlineReader"/> reads.</summary>
internal static class OutlineWriter
{
    public static void Write(ModelOutline outline, TextWriter text)
    {
        text.WriteLine($"{ModelOutline.Magic} {ModelOutline.Version}");
        WriteSection(text, outline.Switches, SwitchLine);
        WriteSection(text, outline.Hosts, HostLine);
        WriteSection(text, outline.Links, link => Line("link", [link.Host, link.Switch]));
        WriteSection(text, outline.Trunks, TrunkLine);
        WriteSection(text, outline.Processes, ProcessLine);
        WriteSection(text, outline.Endpoints, name => Line("endpoint", [name]));
        WriteSection(text, outline.Channels, ChannelLine);
        WriteSection(text, outline.Modes, mode => Line("mode", [mode.Name], ("duration", FormatTime(mode.Duration))));
        WriteSection(text, outline.Mappings, MappingLine);
        text.WriteLine();
        text.WriteLine("end");
    }

    private static void WriteSection<T>(TextWriter text, List<T> entries, Func<T, string> formatLine)
    {
        if (entries.Count == 0)
            return;

        text.WriteLine();
        foreach (var entry in entries)
            text.WriteLine(formatLine(entry));
    }

    /// <summary>Formats one statement. A setting whose value is null is left out.</summary>
    private static string Line(string keyword, string[] names, params (string Key, string? Value)[] settings)
    {
        List<string> words = [keyword, .. names.Select(Token.Quote)];
        foreach (var (key, value) in settings)
        {
            if (value is not null)
                words.Add($"{key}={Token.Quote(value)}");
        }

        return string.Join(' ', words);
    }

    private static string SwitchLine(SwitchEntry entry)
    {
        var bandwidth = entry.BitsPerSecond is { } rate ? UnitScale.Rate.Format(rate) : null;
        return Line("switch", [entry.Name], ("delay", FormatTime(entry.Delay)), ("bandwidth", bandwidth));
    }

    private static string HostLine(HostEntry host) =>
        Line(
            "host",
            [host.Name],
            ("cores", FormatCores(host.CoreHertz)),
            ("frequency", host.IsFrequencyAssumed ? "assumed" : null),
            ("scheduler", host.Scheduler.Format(whole: true)),
            ("local-delay", FormatTime(host.LocalDelay)),
            ("addresses", host.Addresses.Length > 0 ? string.Join(',', host.Addresses) : null)
        );

    private static string TrunkLine(TrunkEntry trunk) =>
        Line("trunk", [trunk.A, trunk.B], ("delay", FormatTime(trunk.Delay)));

    private static string ProcessLine(ProcessEntry process) =>
        Line(
            "process",
            [process.Name],
            ("priority", process.Priority == Limits.DefaultPriority ? null : FormatNumber(process.Priority)),
            ("nice", process.Nice == 0 ? null : FormatNumber(process.Nice)),
            ("takes", process.TakesAsTheyCome ? "as-they-come" : null),
            ("order", process.IsRelaxed ? "relaxed" : null)
        );

    private static string ChannelLine(ChannelEntry channel) =>
        Line("channel", [channel.Source, channel.Target], ("via", channel.Via));

    private static string MappingLine(MappingEntry mapping) =>
        Line(
            "map",
            [mapping.Mode, mapping.Process],
            ("host", mapping.Host),
            ("events", FormatNumber(mapping.Events)),
            ("cycles", FormatNumber(mapping.Cycles)),
            ("running", FormatTime(mapping.Running)),
            ("ready", FormatTime(mapping.Ready)),
            ("unexplained", FormatTime(mapping.Unexplained))
        );

    /// <summary>Groups cores by frequency, fastest first, as in <c>4x3GHz,2x1.5GHz</c>.</summary>
    private static string FormatCores(long[] coreHertz)
    {
        var countByHertz = coreHertz.OrderDescending().CountBy(hertz => hertz);
        var groups = countByHertz.Select(group => $"{group.Value}x{UnitScale.Frequency.Format(group.Key)}");
        return string.Join(',', groups);
    }

    private static string FormatNumber(long number) => number.ToString(CultureInfo.InvariantCulture);

    private static string? FormatTime(long? picoseconds) =>
        picoseconds is { } known ? UnitScale.Time.Format(known) : null;
}
