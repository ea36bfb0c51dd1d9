using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The hash that ties stored results to their workload. Stored files hold it, so it can never change.
/// </summary>
internal static class WorkloadFingerprint
{
    private const int BytesPerEvent = 4 * sizeof(long);
    private const int EventsPerBlock = 1024;

    private static readonly ConditionalWeakTable<Workload, string> Known = [];

    /// <summary>
    /// A hash of the names, the events of all modes, the tasks and the traced design. How the model's files are laid
    /// out or end their lines plays no part.
    /// </summary>
    public static string Of(Workload workload) => Known.GetOrAdd(workload, Compute);

    private static string Compute(Workload workload)
    {
        using var digest = new Digest();
        digest.AddLine([.. workload.Processes, "", .. workload.Endpoints, "", .. workload.Modes]);
        digest.AddLine(
            workload.Wiring.Select(ends => FormattableString.Invariant($"{ends.Source} {ends.Target} {ends.Via}"))
        );
        digest.AddLine([workload.Trace?.AsTraced.Identity ?? ""]);
        for (var mode = 0; mode < workload.Modes.Count; mode++)
        {
            foreach (var events in workload.EventsOf(mode).ByProcess)
                AddEvents(digest, events);
        }

        // A design's identity leaves out the threads that follow their process.
        foreach (var group in workload.Groups.All)
            digest.AddLine([workload.Groups.NameOfGroupOf(group[0])!, .. group]);

        TaskFingerprint.Add(digest, workload);
        AddOtherRuns(digest, workload.Origin.Trace);
        return digest.Finish();
    }

    private static void AddOtherRuns(Digest digest, ITraceFacts? trace)
    {
        if (trace is not { OtherRuns.Count: > 0 })
            return;

        digest.AddLine(trace.Outline.Modes.Select(mode => string.Join(',', mode.OtherRuns)));
        digest.AddLine(trace.OtherRuns.Select(run => Of(run.AsTraced.Workload)));
    }

    /// <summary>Adds the events of one process, which are null if the process takes no part in the mode.</summary>
    private static void AddEvents(Digest digest, WorkloadEvent[]? events)
    {
        if (events is null)
        {
            digest.AddLine(["absent"]);
            return;
        }

        digest.AddLine([events.Length]);
        var block = new byte[BytesPerEvent * EventsPerBlock];
        for (var first = 0; first < events.Length; first += EventsPerBlock)
        {
            var count = Math.Min(events.Length - first, EventsPerBlock);
            for (var index = 0; index < count; index++)
                Encode(events[first + index], block.AsSpan(index * BytesPerEvent, BytesPerEvent));
            digest.AddBytes(block.AsSpan(0, count * BytesPerEvent));
        }
    }

    private static void Encode(in WorkloadEvent workloadEvent, Span<byte> bytes)
    {
        var kindAndSubject = ((long)workloadEvent.Kind << 32) | (uint)workloadEvent.Subject;
        BinaryPrimitives.WriteInt64LittleEndian(bytes, kindAndSubject);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[8..], workloadEvent.Cycles);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[16..], workloadEvent.Bytes);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[24..], workloadEvent.Time);
    }
}
