namespace CompDse.Storage;

/// <summary>Writes a mode's events, one on a line. Peers go by name, so that a new channel changes no other line.</summary>
internal static class EventFileWriter
{
    public const string Magic = "compdse-events";
    public const int Version = 1;

    public static string FileName(string mode) => $"{Identifier.OfFile(mode)}.events";

    public static void Write(Workload workload, int mode, TextWriter text)
    {
        var sources = workload.Channels.Select(channel => Token.Quote(channel.Source.Name)).ToArray();
        var targets = workload.Channels.Select(channel => Token.Quote(channel.Target.Name)).ToArray();
        text.WriteLine($"{Magic} {Version}");
        foreach (var (process, sequence) in workload.Processes.Zip(workload.EventsOf(mode).ByProcess))
        {
            if (sequence is null)
                continue;

            text.WriteLine();
            text.WriteLine($"process {Token.Quote(process.Name)}");
            foreach (var e in sequence)
            {
                text.WriteLine(e.Kind switch
                {
                    EventKind.Compute => $"compute {e.Cycles}",
                    EventKind.Write => $"write {targets[e.Subject]} {e.Bytes} {e.Cycles}",
                    EventKind.Read when workload.Wiring[e.Subject].Source >= 0 => $"read {sources[e.Subject]} {e.Bytes} {e.Cycles}",
                    EventKind.Read => $"read {sources[e.Subject]} {e.Bytes} {e.Cycles} {UnitScale.Time.Format(e.Time)}",
                    EventKind.SetTimer => $"timer {e.Subject} {UnitScale.Time.Format(e.Time)}",
                    _ => $"handler {e.Subject}",
                });
            }
        }
    }
}
