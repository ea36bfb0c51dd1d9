using static CompDse.Storage.Token;

namespace CompDse.Storage;

internal static class OutlineWriter
{
    public static void Write(ModelOutline outline, TextWriter text)
    {
        text.WriteLine($"{ModelOutline.Magic} {ModelOutline.Version}");
        Section(outline.Switches, entry =>
            $"switch {Quote(entry.Name)} delay={Time(entry.Delay)}{(entry.BitsPerSecond is { } rate ? $" bandwidth={UnitScale.Rate.Format(rate)}" : "")}");
        Section(outline.Hosts, Host);
        Section(outline.Links, entry => $"link {Quote(entry.Host)} {Quote(entry.Switch)}");
        Section(outline.Trunks, entry => $"trunk {Quote(entry.A)} {Quote(entry.B)} delay={Time(entry.Delay)}");
        Section(outline.Processes, name => $"process {Quote(name)}");
        Section(outline.Endpoints, name => $"endpoint {Quote(name)}");
        Section(outline.Channels, entry => $"channel {Quote(entry.Source)} {Quote(entry.Target)}{(entry.Via is null ? "" : $" via={Quote(entry.Via)}")}");
        Section(outline.Modes, entry => $"mode {Quote(entry.Name)} duration={Time(entry.Duration)}");
        Section(outline.Mappings, entry =>
            $"map {Quote(entry.Mode)} {Quote(entry.Process)} host={Quote(entry.Host)} events={entry.Events} cycles={entry.Cycles}");
        text.WriteLine();
        text.WriteLine("end");

        void Section<T>(List<T> entries, Func<T, string> line)
        {
            if (entries.Count > 0)
                text.WriteLine();
            entries.ForEach(entry => text.WriteLine(line(entry)));
        }
    }

    private static string Host(HostEntry host)
    {
        var cores = host.CoreHertz.OrderDescending().GroupBy(hertz => hertz).Select(group => $"{group.Count()}x{UnitScale.Frequency.Format(group.Key)}");
        var addresses = host.Addresses.Length == 0 ? "" : $" addresses={Quote(string.Join(',', host.Addresses))}";
        return $"host {Quote(host.Name)} cores={string.Join(',', cores)} scheduler={SchedulerText.Format(host.Scheduler, host.Quantum)} "
            + $"local-delay={Time(host.LocalDelay)}{addresses}";
    }

    private static string Time(long picoseconds) => UnitScale.Time.Format(picoseconds);
}
