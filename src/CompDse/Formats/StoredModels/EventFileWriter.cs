namespace CompDse;

/// <summary>
/// Writes a mode's events, one on a line. Peers go by name, so that a new channel changes no other line.
/// </summary>
internal static class EventFileWriter
{
    public const string Magic = "compdse-events";
    public const int Version = 1;

    public static string FileName(string mode) => $"{Identifier.OfFile(mode)}.events";

    public static void Write(Workload workload, int mode, TextWriter text)
    {
        var reads = workload.Channels.Select(channel => $"read {Token.Quote(channel.Source.Name)} ").ToArray();
        var writes = workload.Channels.Select(channel => $"write {Token.Quote(channel.Target.Name)} ").ToArray();
        text.WriteLine($"{Magic} {Version}");
        foreach (var (process, sequence) in workload.Processes.Zip(workload.EventsOf(mode).ByProcess))
        {
            if (sequence is null)
                continue;

            text.WriteLine();
            text.WriteLine($"process {Token.Quote(process.Name)}");
            foreach (var e in sequence)
            {
                if (e.Kind is EventKind.SetTimer or EventKind.HandleTimer)
                {
                    text.WriteLine(
                        e.Kind == EventKind.SetTimer
                            ? $"timer {e.Subject} {UnitScale.Time.Format(e.Time)}"
                            : $"handler {e.Subject}"
                    );
                    continue;
                }

                text.Write(
                    e.Kind == EventKind.Compute ? "compute "
                    : e.Kind == EventKind.Write ? writes[e.Subject]
                    : reads[e.Subject]
                );
                if (e.Kind != EventKind.Compute)
                {
                    text.WriteNumber(e.Bytes);
                    text.Write(' ');
                }

                text.WriteNumber(e.Cycles);
                text.WriteLine(
                    e.Kind == EventKind.Read && workload.Wiring[e.Subject].Source < 0
                        ? $" {UnitScale.Time.Format(e.Time)}"
                        : ""
                );
            }
        }
    }
}
