using System.Text.Json;

namespace CompDse;

/// <summary>One row of a timeline. The format calls a group a process, and a track a thread.</summary>
internal readonly record struct TimelineTrack(int Group, int Number);

/// <summary>Writes a timeline in Chrome's format of trace events, which Perfetto opens.</summary>
internal sealed class TraceEventWriter(Utf8JsonWriter json)
{
    /// <summary>How every timeline begins. Its first event must therefore be a name.</summary>
    public const string Mark = """{"traceEvents":[{"cat":"compdse""";

    private const int MostBytesBuffered = 1 << 16;

    public static void Write(string path, Action<TraceEventWriter> writeEvents) =>
        SingleFile.Write(path, Mark, stream =>
        {
            using var json = new Utf8JsonWriter(stream);
            json.WriteStartObject();
            json.WriteStartArray("traceEvents");
            writeEvents(new(json));
            json.WriteEndArray();
            json.WriteEndObject();
        });

    public void NameGroup(int group, string name) => WriteName("process_name", new(group, group), name);

    public void NameTrack(TimelineTrack track, string name) => WriteName("thread_name", track, name);

    /// <summary>
    /// Writes a bar from one time to another, in picoseconds. A bar too short for a viewer is left out.
    /// </summary>
    public void WriteSpan(TimelineTrack track, string name, string category, long start, long end)
    {
        var length = Microseconds(end) - Microseconds(start);
        if (length == 0)
            return;

        BeginEvent(category, phase: "X", name, track);
        json.WriteNumber("ts", Microseconds(start));
        json.WriteNumber("dur", length);
        EndEvent();
    }

    /// <summary>Writes a bar that may overlap others of its name. Each such bar needs a number of its own.</summary>
    public void WriteOverlappingSpan(
        TimelineTrack track,
        string name,
        string category,
        int number,
        long start,
        long end
    )
    {
        WriteEnd(phase: "b", start);
        WriteEnd(phase: "e", end);

        void WriteEnd(string phase, long time)
        {
            BeginEvent(category, phase, name, track);
            json.WriteNumber("ts", Microseconds(time));

            // A local id keeps the bar in its group.
            json.WriteStartObject("id2");
            json.WriteString("local", FormattableString.Invariant($"0x{number:x}"));
            json.WriteEndObject();
            EndEvent();
        }
    }

    /// <summary>Writes a mark at a time in picoseconds.</summary>
    public void WriteInstant(TimelineTrack track, string name, string category, long time)
    {
        BeginEvent(category, phase: "i", name, track);
        json.WriteNumber("ts", Microseconds(time));
        json.WriteString("s", "t");
        EndEvent();
    }

    // Viewers keep whole nanoseconds. Rounding each end, and not the length, keeps neighbours from overlapping.
    private static decimal Microseconds(long picoseconds) => picoseconds / 1000 / 1000m;

    private void WriteName(string what, TimelineTrack track, string name)
    {
        BeginEvent("compdse", phase: "M", what, track);
        json.WriteStartObject("args");
        json.WriteString("name", name);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private void BeginEvent(string category, string phase, string name, TimelineTrack track)
    {
        json.WriteStartObject();
        json.WriteString("cat", category);
        json.WriteString("ph", phase);
        json.WriteString("name", name);
        json.WriteNumber("pid", track.Group);
        json.WriteNumber("tid", track.Number);
    }

    private void EndEvent()
    {
        json.WriteEndObject();
        if (json.BytesPending > MostBytesBuffered)
            json.Flush();
    }
}
