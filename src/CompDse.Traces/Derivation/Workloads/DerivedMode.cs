namespace CompDse.Traces;

/// <summary>
/// A mode's events, before the processes and channels of all modes are given their common names and numbers.
/// </summary>
internal sealed class DerivedMode
{
    /// <param name="mode">The mode's paired calls. They are not kept.</param>
    /// <param name="platform">The platform with this mode added, which gives the usual delays.</param>
    public DerivedMode(TracedMode mode, PlatformDerivation platform)
    {
        Name = mode.Name;
        Span = mode.Span;
        Tasks = new(mode.Processes.Select(process => process.Name));
        JobDerivation.Apply(mode, Tasks);
        var pools = new PoolDerivation(mode, Tasks).Apply();

        var events = new List<WorkloadEvent[]>();
        var waits = new List<WaitSummary>();
        SideBySide.Run(
            () => events.AddRange(BuildEvents(mode, pools)),
            () => waits.AddRange(AnalyseWaits(mode, platform))
        );

        foreach (var (index, process) in mode.Processes.Index())
        {
            if (pools.ThreadsOf(process) is not [_, ..] threads)
                continue;

            var peer = new TracedPeer(process.Name, process.Host.Name);
            var running = threads.Sum(thread => thread.Timeline.Running(Span.Start, Span.End));
            var ready = threads.Sum(thread => thread.Timeline.Ready(Span.Start, Span.End));
            var (unexplained, arrivalOrderEvidence) = waits[index];
            Processes.Add(
                new(peer, events[index], running, ready, unexplained, arrivalOrderEvidence, process.PeriodicTimers.All)
                {
                    Group = process.Group,
                    Workers = threads.Count,
                    MayShareUnseen = threads.Exists(pools.Doubted.Contains),
                }
            );
        }

        Processes.AddRange(new BackgroundTasks(mode, Tasks).Add());
    }

    public string Name { get; }

    public Period Span { get; }

    public ModeTasks Tasks { get; }

    public List<DerivedProcess> Processes { get; } = [];

    public List<TracedChannel> Channels { get; } = [];

    private IEnumerable<WaitSummary> AnalyseWaits(TracedMode mode, PlatformDerivation platform)
    {
        var delays = platform.UsualDelays();
        var timerLatencies = mode.Hosts.ToDictionary(host => host, host => platform.UsualTimerLatency(host.Name));
        foreach (var process in mode.Processes)
        {
            if (RunsTasks(process))
            {
                yield return default;
                continue;
            }

            var waits = new WaitAnalysis(mode, process);
            var unexplained = waits.UnexplainedTime(DelayFrom, timerLatencies[process.Host]);
            yield return new(unexplained, waits.ArrivalOrderEvidence());

            long DelayFrom(int sender) =>
                delays.GetValueOrDefault((mode.Processes[sender].Host.Name, process.Host.Name));
        }
    }

    private IEnumerable<WorkloadEvent[]> BuildEvents(TracedMode mode, ModePools pools)
    {
        var channels = new ChannelTable(mode, Channels);
        foreach (var (index, process) in mode.Processes.Index())
            yield return RunsTasks(process) ? [] : new EventSequence(mode, index, channels, pools).Build();
    }

    private bool RunsTasks(TracedProcess process) => Tasks.AreRunBy(new(process.Name, process.Host.Name));

    /// <summary>The results of one process's <see cref="WaitAnalysis"/>.</summary>
    private readonly record struct WaitSummary(long Unexplained, int ArrivalOrderEvidence);
}
