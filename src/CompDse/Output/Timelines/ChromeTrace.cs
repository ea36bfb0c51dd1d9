using System.Text.Json;

namespace CompDse;

/// <summary>A run as Chrome's trace events. A host is what the format calls a process, and a core a thread.</summary>
internal sealed class ChromeTrace(Utf8JsonWriter json)
{
    public const string Mark = """{"traceEvents":[{"cat":"compdse""";

    private const int PathGroup = 1,
        FirstHost = 2;

    public static void Write(string path, RecordedRun run, IEnumerable<PathPart> criticalPath) =>
        SingleFile.Write(path, Mark, stream =>
        {
            using var json = new Utf8JsonWriter(stream);
            json.WriteStartObject();
            json.WriteStartArray("traceEvents");
            new ChromeTrace(json).WriteEvents(run, criticalPath);
            json.WriteEndArray();
            json.WriteEndObject();
        });

    // Viewers keep whole nanoseconds. Rounding each end, and not the length, keeps neighbours from overlapping.
    private static decimal Microseconds(long picoseconds) => picoseconds / 1000 / 1000m;

    private void WriteEvents(RecordedRun run, IEnumerable<PathPart> criticalPath)
    {
        var hosts = run.Design.Platform.HostSpecs;
        var firstCore = FirstHost + hosts.Length;
        Name("process_name", PathGroup, PathGroup, "critical path");
        Name("thread_name", PathGroup, PathGroup, "critical path");
        foreach (var (index, host) in hosts.Index())
        {
            Name("process_name", FirstHost + index, FirstHost + index, host.Name);
            foreach (var (core, frequency) in host.Cores.Index())
            {
                Name(
                    "thread_name",
                    FirstHost + index,
                    firstCore + run.State.Hosts[index].FirstCore + core,
                    $"core {core} ({frequency})"
                );
            }
        }

        foreach (var part in criticalPath)
        {
            var cause = ExplanationReport.Name(part.Cause);
            var start = part.Start.TotalPicoseconds;
            Span($"{part.Process}: {cause}", cause, PathGroup, PathGroup, start, start + part.Length.TotalPicoseconds);
        }

        foreach (var (index, process) in run.Design.Workload.Processes.Index())
        {
            foreach (var slice in run.Slices[index])
            {
                Span(
                    process.Name,
                    "running",
                    FirstHost + run.Processes[index].Host,
                    firstCore + slice.Core,
                    slice.Start,
                    slice.End
                );
            }
        }
    }

    private void Name(string what, int group, int track, string name)
    {
        Begin("compdse", "M", what, group, track);
        json.WriteStartObject("args");
        json.WriteString("name", name);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private void Span(string name, string category, int group, int track, long start, long end)
    {
        if (Microseconds(start) == Microseconds(end))
            return;

        Begin(category, "X", name, group, track);
        json.WriteNumber("ts", Microseconds(start));
        json.WriteNumber("dur", Microseconds(end) - Microseconds(start));
        json.WriteEndObject();
        if (json.BytesPending > 1 << 16)
            json.Flush();
    }

    private void Begin(string category, string phase, string name, int group, int track)
    {
        json.WriteStartObject();
        json.WriteString("cat", category);
        json.WriteString("ph", phase);
        json.WriteString("name", name);
        json.WriteNumber("pid", group);
        json.WriteNumber("tid", track);
    }
}
