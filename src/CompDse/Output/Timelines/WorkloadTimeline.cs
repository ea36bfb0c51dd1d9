namespace CompDse;

/// <summary>
/// The timeline of a workload's run. Each host is a group with a track for each core, and the critical path is a group
/// with one track.
/// </summary>
internal sealed class WorkloadTimeline(TraceEventWriter events, RecordedRun run)
{
    // Groups and tracks share one series of numbers: first the critical path, then the hosts, and then all their cores.
    private const int CriticalPathGroup = 1;
    private const int FirstHostGroup = 2;

    private static readonly TimelineTrack CriticalPathTrack = new(CriticalPathGroup, Number: CriticalPathGroup);

    public static void Write(string path, RecordedRun run, IEnumerable<PathPart> criticalPath) =>
        TraceEventWriter.Write(path, events =>
        {
            var timeline = new WorkloadTimeline(events, run);
            timeline.WriteNames();
            timeline.WriteCriticalPath(criticalPath);
            timeline.WriteSlices();
        });

    /// <summary>The track of a core, which is counted over the cores of all hosts.</summary>
    private TimelineTrack TrackOf(int host, int core) =>
        new(FirstHostGroup + host, Number: FirstHostGroup + run.Design.Platform.HostSpecs.Length + core);

    private void WriteNames()
    {
        events.NameGroup(CriticalPathGroup, "critical path");
        events.NameTrack(CriticalPathTrack, "critical path");
        foreach (var (index, host) in run.Design.Platform.HostSpecs.Index())
        {
            events.NameGroup(FirstHostGroup + index, host.Name);
            var firstCore = run.State.Hosts[index].FirstCore;
            foreach (var (core, frequency) in host.Cores.Index())
                events.NameTrack(TrackOf(index, firstCore + core), $"core {core} ({frequency})");
        }
    }

    private void WriteCriticalPath(IEnumerable<PathPart> criticalPath)
    {
        foreach (var part in criticalPath)
        {
            var cause = ExplanationReport.Name(part.Cause);
            var start = part.Start.TotalPicoseconds;
            var end = start + part.Length.TotalPicoseconds;
            events.WriteSpan(CriticalPathTrack, $"{part.Process}: {cause}", cause, start, end);
        }
    }

    private void WriteSlices()
    {
        foreach (var (index, process) in run.Design.Workload.Processes.Index())
        {
            var host = run.Processes[index].Host;
            foreach (var slice in run.Slices[index])
                events.WriteSpan(TrackOf(host, slice.Core), process.Name, "running", slice.Start, slice.End);
        }
    }
}
