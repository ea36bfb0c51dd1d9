namespace CompDse;

/// <summary>What a trace shows of one mode, in the terms of a design's workload.</summary>
internal sealed class Observation
{
    private readonly Design _design;

    /// <param name="design">The design whose mode and channels are looked up in the trace.</param>
    /// <param name="recorded">The workload that was derived from the trace.</param>
    public Observation(Design design, Workload recorded)
    {
        if (recorded.Trace is not { } trace)
        {
            throw new CompDseException(
                ErrorCode.NotValidatable,
                "the workload was written by hand, so there is no trace to compare with. Validate a derived model."
            );
        }

        var mode = recorded.IndexOf(design.Mode);
        var script = Script.Of(design);
        var hasOnlyJobs = recorded.Channels.Count == 0 && trace.Outline.HasObservedTasksIn(design.Mode.Name);
        var tracedTimes = hasOnlyJobs ? [] : TimesOfUsedChannels(recorded, trace.MessageTimes(mode));

        _design = design;
        Outline = trace.Outline;
        Duration = new Duration(Outline.Modes[mode].Duration);
        TimesByChannel = [.. design.Workload.Channels.Select(channel => tracedTimes.GetValueOrDefault(channel, []))];
        Processes = Outline.Mappings.FindAll(entry => entry.Mode == design.Mode.Name);

        CheckRunningTimes();
        CheckMessageCounts(script, tracedTimes);
    }

    public ModelOutline Outline { get; }

    public Duration Duration { get; }

    /// <summary>
    /// The times of <see cref="ITraceFacts.MessageTimes"/>, for each channel of the design's workload.
    /// </summary>
    public long[][] TimesByChannel { get; }

    public List<MappingEntry> Processes { get; }

    /// <summary>
    /// Returns a measure's value in the trace, as a <see cref="Ratio"/> or a <see cref="CompDse.Duration"/>.
    /// </summary>
    /// <param name="probe">A utilisation, a mean interval or a latency.</param>
    /// <param name="simulator">A simulator that has run the design.</param>
    public object Measure(Probe probe, Simulator simulator)
    {
        if (probe.Kind == MeasureKind.Utilisation)
            return UtilisationOf(probe.Subject);

        var starts = TimesOf(probe.From!);
        if (probe.To is not { } lastChannel)
            return MeanInterval(starts);

        var latencies = TimesOf(lastChannel).Zip(starts, (end, start) => (decimal)end - start);
        var untilLastDeparture = probe.Kind == MeasureKind.MaxLatency ? latencies.Max() : latencies.Average();

        // A trace shows when a message was taken but not when it arrived, so the last delay comes from the simulation.
        return untilLastDeparture.Picoseconds + simulator.Read(lastChannel.MeanLatencyTo(lastChannel));
    }

    private static Duration MeanInterval(long[] times) => new((times[^1] - times[0]) / (times.Length - 1));

    private static Dictionary<Channel, long[]> TimesOfUsedChannels(Workload recorded, long[][] timesByChannel)
    {
        var used = new Dictionary<Channel, long[]>();
        foreach (var (channel, times) in recorded.Channels.Zip(timesByChannel))
        {
            if (times.Length > 0)
                used.Add(channel, times);
        }

        return used;
    }

    private long[] TimesOf(Channel channel) => TimesByChannel[_design.Workload.IndexOf(channel)];

    private Ratio UtilisationOf(string? hostName)
    {
        var cores = Outline.Hosts.Find(host => host.Name == hostName)?.CoreHertz.Length ?? 1;
        var running = Processes.Where(entry => entry.Host == hostName).Sum(entry => (double)entry.Running);
        return new Ratio(running / Math.Max(1, Duration.TotalPicoseconds) / cores);
    }

    private void CheckRunningTimes()
    {
        var longestPossible = Duration.TotalPicoseconds * (double)Limits.CoresOnAHost;
        var impossible = Processes.Find(entry => entry.Running > longestPossible);
        if (impossible is not null)
        {
            throw new CompDseException(
                ErrorCode.NotValidatable,
                $"'{impossible.Process}' ran far longer than its mode lasted. Restore the model, or derive it again."
            );
        }
    }

    private void CheckMessageCounts(Script script, Dictionary<Channel, long[]> tracedTimes)
    {
        var modelledCounts = new Dictionary<Channel, int>();
        foreach (var (index, channel) in _design.Workload.Channels.Index())
            modelledCounts.Add(channel, script.MessagesOn(index));

        foreach (var channel in modelledCounts.Keys.Union(tracedTimes.Keys))
        {
            var modelled = modelledCounts.GetValueOrDefault(channel);
            var traced = tracedTimes.GetValueOrDefault(channel, []).Length;
            if (modelled != traced)
            {
                throw new CompDseException(
                    ErrorCode.NotValidatable,
                    $"channel '{channel}' has {modelled} messages in the model, but {traced} in the traces. "
                        + "Name traces of the same run of work. "
                        + "If you named none, the model's .times file is damaged: derive it again."
                );
            }
        }
    }
}
