using System.Globalization;
using static CompDse.Token;

namespace CompDse;

internal static class OutlineWriter
{
    public static void Write(ModelOutline outline, TextWriter text)
    {
        text.WriteLine($"{ModelOutline.Magic} {ModelOutline.Version}");
        Section(outline.Switches, entry =>
            Line(
                "switch",
                [entry.Name],
                ("delay", Time(entry.Delay)),
                ("bandwidth", entry.BitsPerSecond is { } rate ? UnitScale.Rate.Format(rate) : null)
            )
        );
        Section(outline.Hosts, Host);
        Section(outline.Links, entry => Line("link", [entry.Host, entry.Switch]));
        Section(outline.Trunks, entry => Line("trunk", [entry.A, entry.B], ("delay", Time(entry.Delay))));
        Section(outline.Processes, Process);
        Section(outline.Endpoints, name => Line("endpoint", [name]));
        Section(outline.Channels, entry => Line("channel", [entry.Source, entry.Target], ("via", entry.Via)));
        Section(outline.Modes, entry => Line("mode", [entry.Name], ("duration", Time(entry.Duration))));
        Section(outline.Mappings, Mapping);
        text.WriteLine();
        text.WriteLine("end");

        void Section<T>(List<T> entries, Func<T, string> line)
        {
            if (entries.Count > 0)
                text.WriteLine();
            entries.ForEach(entry => text.WriteLine(line(entry)));
        }
    }

    // A setting without a value is left out.
    private static string Line(string keyword, string[] names, params (string Key, string? Value)[] settings) =>
        string.Join(
            ' ',
            [
                keyword,
                .. names.Select(Quote),
                .. settings
                    .Where(setting => setting.Value is not null)
                    .Select(setting => $"{setting.Key}={Quote(setting.Value!)}"),
            ]
        );

    private static string Host(HostEntry host) =>
        Line(
            "host",
            [host.Name],
            (
                "cores",
                string.Join(
                    ',',
                    host.CoreHertz.OrderDescending()
                        .CountBy(hertz => hertz)
                        .Select(group => $"{group.Value}x{UnitScale.Frequency.Format(group.Key)}")
                )
            ),
            ("frequency", host.IsFrequencyAssumed ? "assumed" : null),
            ("scheduler", host.Scheduler.Format(whole: true)),
            ("local-delay", Time(host.LocalDelay)),
            ("addresses", host.Addresses.Length > 0 ? string.Join(',', host.Addresses) : null)
        );

    private static string Process(ProcessEntry process) =>
        Line(
            "process",
            [process.Name],
            ("priority", process.Priority == Limits.UsualPriority ? null : Number(process.Priority)),
            ("nice", process.Nice == 0 ? null : Number(process.Nice)),
            ("takes", process.TakesAsTheyCome ? "as-they-come" : null),
            ("order", process.IsRelaxed ? "relaxed" : null)
        );

    private static string Mapping(MappingEntry entry) =>
        Line(
            "map",
            [entry.Mode, entry.Process],
            ("host", entry.Host),
            ("events", Number(entry.Events)),
            ("cycles", Number(entry.Cycles)),
            ("running", Time(entry.Running)),
            ("ready", Time(entry.Ready)),
            ("unexplained", Time(entry.Unexplained))
        );

    private static string Number(long number) => number.ToString(CultureInfo.InvariantCulture);

    private static string? Time(long? picoseconds) => picoseconds is { } known ? UnitScale.Time.Format(known) : null;
}
