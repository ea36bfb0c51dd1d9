using System.Diagnostics;

namespace CompDse;

/// <summary>
/// Writes a mode's events, one on a line. Peers go by name, so that a new channel changes no other line.
/// </summary>
internal static class EventFileWriter
{
    public const string Magic = "compdse-events";

    /// <summary>Version 2 adds the reads and writes of topics. A file without any is written as version 1.</summary>
    public const int NewestVersion = 2;

    public static string FileName(string mode) => $"{Identifier.OfFile(mode)}.events";

    public static void Write(Workload workload, int mode, TextWriter text)
    {
        // The start of a line is made once for each channel, and not for each of millions of events.
        var readPrefixes = workload.Channels.Select(channel => $"read {Token.Quote(channel.Source.Name)} ").ToArray();
        var writePrefixes = workload.Channels.Select(channel => $"write {Token.Quote(channel.Target.Name)} ").ToArray();

        var topicNames = workload.TaskSet.Topics.Select(topic => Token.Quote(topic.Name)).ToArray();
        var sequences = workload.EventsOf(mode).ByProcess;
        var usesTopics = topicNames.Length > 0 && sequences.Any(events => events?.Any(next => next.IsOfTopic) ?? false);

        text.WriteLine($"{Magic} {(usesTopics ? 2 : 1)}");
        foreach (
            var (process, events, runsTasks) in workload.Processes.Zip(
                sequences,
                workload.RunsTasksIn(workload.Modes[mode])
            )
        )
        {
            if (events is null || runsTasks)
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
                    case EventKind.WriteTopic:
                        WriteMessage(text, $"write-topic {topicNames[next.Subject]} ", next);
                        break;
                    case EventKind.ReadTopic:
                        text.Write($"read-topic {topicNames[next.Subject]} ");
                        text.WriteNumber(next.Cycles);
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
