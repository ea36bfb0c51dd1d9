using System.Diagnostics;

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
        // The start of a line is made once for each channel, and not for each of millions of events.
        var readPrefixes = workload.Channels.Select(channel => $"read {Token.Quote(channel.Source.Name)} ").ToArray();
        var writePrefixes = workload.Channels.Select(channel => $"write {Token.Quote(channel.Target.Name)} ").ToArray();

        text.WriteLine($"{Magic} {Version}");
        foreach (var (process, events) in workload.Processes.Zip(workload.EventsOf(mode).ByProcess))
        {
            if (events is null)
                continue;

            text.WriteLine();
            text.WriteLine($"process {Token.Quote(process.Name)}");
            foreach (var next in events)
            {
                switch (next.Kind)
                {
                    case EventKind.Compute:
                        text.Write("compute ");
                        text.WriteNumber(next.Cycles);
                        break;
                    case EventKind.SetTimer:
                        text.Write($"timer {next.Subject} {UnitScale.Time.Format(next.Time)}");
                        break;
                    case EventKind.HandleTimer:
                        text.Write($"handler {next.Subject}");
                        break;
                    case EventKind.Write:
                        WriteMessage(text, writePrefixes[next.Subject], next);
                        break;
                    case EventKind.Read:
                        WriteMessage(text, readPrefixes[next.Subject], next);
                        var isFromEndpoint = workload.Wiring[next.Subject].Source < 0;
                        if (isFromEndpoint)
                            text.Write($" {UnitScale.Time.Format(next.Time)}");
                        break;
                    default:
                        throw new UnreachableException($"An event of the kind {next.Kind} is never stored.");
                }

                text.WriteLine();
            }
        }
    }

    private static void WriteMessage(TextWriter text, string prefix, in WorkloadEvent message)
    {
        text.Write(prefix);
        text.WriteNumber(message.Bytes);
        text.Write(' ');
        text.WriteNumber(message.Cycles);
    }
}
