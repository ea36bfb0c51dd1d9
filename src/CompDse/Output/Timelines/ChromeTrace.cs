using System.Text.Json;

namespace CompDse;

/// <summary>
/// Writes a run as Chrome's trace events. A viewer shows tracks in groups, which the format calls threads and
/// processes. Each host is a group with a track for each core, and the critical path is a group with one track.
/// </summary>
internal sealed class ChromeTrace(Utf8JsonWriter json)
{
    /// <summary>The start of every timeline, by which a later run knows that it may replace the file.</summary>
    public const string Mark = """{"traceEvents":[{"cat":"compdse""";

    // Groups and tracks share one series of ids: first the critical path, then the hosts, and then all their cores.
    private const int CriticalPathId = 1;
    private const int FirstHostId = 2;

    private const string MetadataPhase = "M";
    private const string CompleteEventPhase = "X";
    private const int MaxPendingBytes = 1 << 16;

    public static void Write(string path, RecordedRun run, IEnumerable<PathPart> criticalPath) =>
        SingleFile.Write(path, Mark, stream =>
        {
            using var json = new Utf8JsonWriter(stream);
            json.WriteStartObject();
            json.WriteStartArray("traceEvents");

            var trace = new ChromeTrace(json);
            trace.WriteNames(run);
            trace.WriteCriticalPath(criticalPath);
            trace.WriteSlices(run);

            json.WriteEndArray();
            json.WriteEndObject();
        });

    /// <summary>Converts a time to the format's unit. It drops fractions of a nanosecond, as viewers do.</summary>
    private static decimal ToMicroseconds(long picoseconds)
    {
        var wholeNanoseconds = picoseconds / 1000;
        return wholeNanoseconds / 1000m;
    }

    private static int FirstCoreId(RecordedRun run) => FirstHostId + run.Design.Platform.HostSpecs.Length;

    private void WriteNames(RecordedRun run)
    {
        WriteGroupName(CriticalPathId, "critical path");
        WriteTrackName(CriticalPathId, CriticalPathId, "critical path");
        foreach (var (index, host) in run.Design.Platform.HostSpecs.Index())
        {
            var hostId = FirstHostId + index;
            var firstTrack = FirstCoreId(run) + run.State.Hosts[index].FirstCore;
            WriteGroupName(hostId, host.Name);
            foreach (var (core, frequency) in host.Cores.Index())
                WriteTrackName(hostId, firstTrack + core, $"core {core} ({frequency})");
        }
    }

    private void WriteCriticalPath(IEnumerable<PathPart> criticalPath)
    {
        foreach (var part in criticalPath)
        {
            var cause = ExplanationReport.Name(part.Cause);
            var start = part.Start.TotalPicoseconds;
            var end = start + part.Length.TotalPicoseconds;
            WriteSpan($"{part.Process}: {cause}", cause, CriticalPathId, CriticalPathId, start, end);
        }
    }

    private void WriteSlices(RecordedRun run)
    {
        var firstCoreId = FirstCoreId(run);
        foreach (var (index, process) in run.Design.Workload.Processes.Index())
        {
            var hostId = FirstHostId + run.Processes[index].Host;
            foreach (var slice in run.Slices[index])
                WriteSpan(process.Name, "running", hostId, firstCoreId + slice.Core, slice.Start, slice.End);
        }
    }

    private void WriteGroupName(int group, string name) => WriteMetadata("process_name", group, group, name);

    private void WriteTrackName(int group, int track, string name) => WriteMetadata("thread_name", group, track, name);

    private void WriteMetadata(string eventName, int group, int track, string name)
    {
        BeginEvent("compdse", MetadataPhase, eventName, group, track);
        json.WriteStartObject("args");
        json.WriteString("name", name);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private void WriteSpan(string name, string category, int group, int track, long start, long end)
    {
        // Rounding each end, and not the length, keeps neighbouring spans from overlapping.
        var roundedStart = ToMicroseconds(start);
        var roundedEnd = ToMicroseconds(end);
        if (roundedStart == roundedEnd)
            return;

        BeginEvent(category, CompleteEventPhase, name, group, track);
        json.WriteNumber("ts", roundedStart);
        json.WriteNumber("dur", roundedEnd - roundedStart);
        json.WriteEndObject();
        if (json.BytesPending > MaxPendingBytes)
            json.Flush();
    }

    private void BeginEvent(string category, string phase, string name, int group, int track)
    {
        json.WriteStartObject();
        json.WriteString("cat", category);
        json.WriteString("ph", phase);
        json.WriteString("name", name);
        json.WriteNumber("pid", group);
        json.WriteNumber("tid", track);
    }
}
